# yaml-language-server: $schema=../../schemas/spec.schema.json
name: ts-package
description: A TypeScript library with a build and tests
vars:
  name:
    description: The package's name, such as my-lib or @scope/my-lib
    type: string
    pattern: (@[a-z0-9][a-z0-9._-]*/)?[a-z0-9][a-z0-9._-]*
  description:
    default: ""
  license:
    default: MIT
  git:
    description: Add a .gitignore
    default: true
tree:
  $from: files
  .gitignore:
    $if: git
    $content: |
      node_modules/
      dist/
message: |
  Next, in the new folder:
    npm install
    npm test
tests:
  - name: scoped
    vars: {name: "@demo/my-lib", description: 'Says "hello"', git: false}
    expect: tests/scoped
