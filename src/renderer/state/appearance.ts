import { computed, ref, watchEffect } from 'vue'
import { darkTheme, lightTheme } from '@/figures/theme'

const system = matchMedia('(prefers-color-scheme: dark)')
const chosen = () => localStorage.getItem('theme') ?? (system.matches ? 'dark' : 'light')

export const isDark = ref(chosen() === 'dark')
system.addEventListener('change', () => (isDark.value = chosen() === 'dark'))
watchEffect(() => document.documentElement.classList.toggle('dark', isDark.value))

export function toggleTheme(): void {
  isDark.value = !isDark.value
  localStorage.setItem('theme', isDark.value ? 'dark' : 'light')
}

export const interfaceFont = "'Inter Variable', system-ui, sans-serif"

/** The colours of figures, in the window's own font. */
export const figureTheme = computed(() => ({
  ...(isDark.value ? darkTheme : lightTheme),
  font: interfaceFont,
}))
