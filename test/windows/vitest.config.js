import { defineConfig } from 'vitest/config'
import usual from '../../vitest.config.js'

export default defineConfig({
  test: {
    ...usual.test,
    include: ['test/windows/*.test.js'],
    exclude: [],
    globalSetup: ['test/windows/support/wine.js'],
    testTimeout: 180_000,
  },
})
