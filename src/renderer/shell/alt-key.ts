/** Releasing Alt moves the focus to the menu bar, unless the page takes the key. It does, after an Alt-drag. */
export function keepFocusAfterAltDrag(): void {
  let hasDragged = false
  const note = ({ altKey, buttons }: PointerEvent) => (hasDragged ||= altKey && buttons > 0)
  window.addEventListener('pointerdown', note, true)
  window.addEventListener('pointermove', note, true)
  window.addEventListener('keyup', (event) => {
    if (event.key !== 'Alt') return
    if (hasDragged) event.preventDefault()
    hasDragged = false
  })
}
