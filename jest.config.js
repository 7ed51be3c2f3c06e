module.exports = {
  roots: ['<rootDir>/test'],
  globalSetup: '<rootDir>/test/support/template.ts',
  testTimeout: 120000,
  transform: {
    '^.+\\.ts$': [
      '@swc/jest',
      {
        module: { type: 'commonjs' },
        jsc: {
          target: 'es2022',
          parser: { syntax: 'typescript', decorators: true },
          transform: { legacyDecorator: true, useDefineForClassFields: false },
        },
      },
    ],
  },
};
