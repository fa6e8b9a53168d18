# yaml-language-server: $schema=../../schemas/spec.schema.json
name: react-component
description: A React component, exported from the index file of its folder
vars:
  name:
    description: The component's name, such as UserCard
    type: string
    pattern: "[A-Za-z][A-Za-z0-9 _-]*"
  styles:
    description: Add a CSS module
    default: true
tree:
  ${pascal(name)}:
    ${pascal(name)}.tsx:
      $content: component.tsx.eta
    ${pascal(name)}.module.css:
      $if: styles
      $content: |
        .root {
          display: block;
        }
  # The empty node makes the index if there is none; the next one adds a line to it.
  index.ts:
  ./index.ts:
    $inject: {at: end}
    $content: export * from './<%= pascal(name) %>/<%= pascal(name) %>'
tests:
  - name: user card
    vars: {name: user-card}
    expect: tests/user-card
