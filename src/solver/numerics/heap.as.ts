/** On shared memory this is several times quicker than a typed array's `fill`. */
export function clearBytes(start: usize, bytes: usize): void {
  memory.fill(start, 0, bytes)
}
