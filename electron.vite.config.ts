import { resolve } from 'node:path'
import react from '@vitejs/plugin-react'
import { defineConfig } from 'electron-vite'

const alias = { '@shared': resolve('src/shared') }

// The targets are older than the shipped Electron so that Node 20 and the test runtime run the same build.
export default defineConfig({
  main: {
    resolve: { alias },
    build: {
      target: 'node18',
      // The first two are ES modules only, which a CommonJS build cannot require. Bundled, zod loads far sooner.
      externalizeDeps: { exclude: ['ml-levenberg-marquardt', 'ml-matrix', 'zod'] },
      rollupOptions: {
        input: {
          electron: resolve('src/main/hosts/electron/main.ts'),
          cli: resolve('src/main/hosts/cli/main.ts'),
          'analysis-worker': resolve('src/main/services/analysis/worker.ts'),
        },
        // One flat folder, so that every chunk finds the worker and the renderer at the same relative path.
        output: { format: 'cjs', chunkFileNames: '[name]-[hash].js' },
      },
    },
  },
  preload: {
    resolve: { alias },
    build: {
      target: 'node18',
      rollupOptions: {
        input: { preload: resolve('src/main/hosts/electron/preload.ts') },
        output: { format: 'cjs' },
      },
    },
  },
  renderer: {
    resolve: { alias },
    plugins: [react()],
    build: { target: 'chrome114', minify: true, assetsInlineLimit: 0, chunkSizeWarningLimit: 1500 },
  },
})
