import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** A package may import only those before it. */
const layers = ['algorithms', 'traces', 'exemplars', 'redis', 'node'];

export default defineConfig(
  { ignores: ['dist', 'coverage'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['packages/*/src/**/*.ts', 'bench/**/*.ts', 'examples/demo/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/no-unused-vars': 'off', // The compiler checks these files.
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  layers.map((layer, position) => ({
    files: [`packages/${layer}/src/**/*.ts`],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            'otel-reservoir',
            ...layers.slice(position).map((later) => `@otel-reservoir/${later}`),
            ...(layer === 'algorithms' ? ['@opentelemetry/*', 'node:*'] : []),
          ],
        },
      ],
    },
  })),
);
