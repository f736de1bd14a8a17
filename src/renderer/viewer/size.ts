import { onMounted, onUnmounted, shallowRef, type Ref } from 'vue'

/** An element's size in pixels, once it has one. */
export function useSize(element: Readonly<Ref<HTMLElement | null>>) {
  const size = shallowRef<{ width: number; height: number }>()
  const observer = new ResizeObserver(([{ contentRect }]) => {
    const [width, height] = [contentRect.width, contentRect.height].map(Math.floor)
    if (width > 0 && height > 0 && (width !== size.value?.width || height !== size.value.height))
      size.value = { width, height }
  })
  onMounted(() => observer.observe(element.value!))
  onUnmounted(() => observer.disconnect())
  return size
}
