/** Prints plain text by itself, through the system's dialog. `shell.css` hides the rest of the page meanwhile. */
export function printText(text: string): void {
  document.querySelector('.printed')?.remove()
  const page = Object.assign(document.createElement('pre'), { className: 'printed mono', textContent: text })
  document.body.append(page)
  window.addEventListener('afterprint', () => page.remove(), { once: true })
  window.print()
}
