import js from '@eslint/js';

export default [
  { ignores: ['**/uPlot.*'] },
  js.configs.recommended,
  {
    rules: {
      // TypeScript knows the browser's names.
      'no-undef': 'off',
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-shadow': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
      'no-restricted-properties': [
        'error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map(property => ({ property, message: 'Keys and notes must stay text.' })),
      ],
    },
  },
];
