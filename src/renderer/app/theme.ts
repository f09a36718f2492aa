import { create } from 'zustand'

type Theme = 'light' | 'dark'

const STORAGE_KEY = 'theme'

function firstTheme(): Theme {
  const chosen = localStorage.getItem(STORAGE_KEY)
  if (chosen === 'light' || chosen === 'dark') return chosen
  return matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light'
}

export const useTheme = create<Theme>(firstTheme)
document.documentElement.dataset.theme = useTheme.getState()

export function toggleTheme(): void {
  const theme = useTheme.getState() === 'dark' ? 'light' : 'dark'
  localStorage.setItem(STORAGE_KEY, theme)
  document.documentElement.dataset.theme = theme
  useTheme.setState(theme, true)
}
