import { ref, watch, type Ref } from 'vue'

/** A setting of the window that is kept between visits. What is stored and does not fit gives way to `initial`. */
export function remembered(key: string, initial: number): Ref<number>
export function remembered(key: string, initial: boolean): Ref<boolean>
export function remembered(key: string, initial: number | boolean): Ref<number | boolean> {
  const stored = localStorage.getItem(key) ?? String(initial)
  const setting = ref(typeof initial === 'boolean' ? stored === 'true' : Number(stored) || initial)
  watch(setting, (value) => localStorage.setItem(key, String(value)))
  return setting
}
