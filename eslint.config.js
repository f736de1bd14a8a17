import js from '@eslint/js'
import vue from 'eslint-plugin-vue'
import globals from 'globals'
import typescript from 'typescript-eslint'
import { layerRule } from './scripts/layer-rule.js'

export default typescript.config(
  { ignores: ['out', 'dist', '**/*.wasm.ts'] },
  js.configs.recommended,
  typescript.configs.recommended,
  vue.configs['flat/essential'],
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      'no-eval': 'error',
      'no-new-func': 'error',
      'vue/no-v-html': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['**/*.vue'],
    languageOptions: { parserOptions: { parser: typescript.parser } },
    // The type checker finds undefined names, and knows the types that this rule does not.
    rules: { 'no-undef': 'off' },
  },
  {
    files: ['src/**'],
    plugins: { fieldform: { rules: { layers: layerRule } } },
    rules: { 'fieldform/layers': 'error' },
  },
)
