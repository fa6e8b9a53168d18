# yaml-language-server: $schema=../../schemas/spec.schema.json
name: my-example
description: A small Python tree that shows how a group works
vars:
  a:
    description: Any value
  b:
    default: hello, world!
  c:
    default: true
templates:
  init.py:
  main.py:
tree:
  src:
    __init__.py:
      $content: "&init.py"
    drivers:
      main.py:
        $content: "&main.py"
    local:
      $type: dir
  README.md:
    $content: |
      # my-example

      Generated with a=${a} and c=${c}.
tests:
  - name: defaults
    vars: {a: 10}
    expect: tests/defaults
