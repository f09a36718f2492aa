import { resolve } from 'node:path'
import react from '@vitejs/plugin-react'
import { defineConfig } from 'electron-vite'
import type { Plugin } from 'vite'

const alias = { '@shared': resolve('src/shared') }

/** The first two are ES modules only, which a CommonJS build cannot require. The others load far sooner bundled. */
const BUNDLED = [
  'ml-levenberg-marquardt',
  'ml-matrix',
  'zod',
  'chardet',
  'commander',
  'fast-xml-parser',
  'modbus-serial',
  'papaparse',
  'write-file-atomic',
]

/** Ferrule uses none of modbus-serial's own ports and servers, which would load serialport at every start. */
function modbusCodecOnly(): Plugin {
  const unused = /node_modules\/modbus-serial\/(ports|servers)\//
  return { name: 'modbus-codec-only', load: { filter: { id: unused }, handler: () => 'module.exports = {}' } }
}

// The targets are older than the shipped Electron so that Node 20 and the test runtime run the same build.
export default defineConfig({
  main: {
    resolve: { alias },
    plugins: [modbusCodecOnly()],
    build: {
      target: 'node18',
      externalizeDeps: { exclude: BUNDLED },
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
