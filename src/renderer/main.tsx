import '@fontsource-variable/inter/wght.css'
import './ui/tokens.css'
import './ui/layout.css'
import './ui/controls.css'
import './ui/surfaces.css'
import './app/no-eval'
import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { App } from './app/App'
import { loadState } from './app/api'

const root = document.getElementById('root')
if (root) {
  void loadState().then(() =>
    createRoot(root).render(
      <StrictMode>
        <App />
      </StrictMode>,
    ),
  )
}
