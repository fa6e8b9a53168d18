# yaml-language-server: $schema=../../schemas/spec.schema.json
name: python-package
description: A Python package with a src layout and tests
vars:
  name:
    description: The distribution's name, such as my-tool
    type: string
    pattern: "[A-Za-z]([A-Za-z0-9._-]*[A-Za-z0-9])?"
  module:
    description: The name to import
    default: ${snake(name)}
    pattern: "[A-Za-z_][A-Za-z0-9_]*"
  description:
    default: ""
  python:
    description: The oldest Python to support
    default: "3.10"
    pattern: 3\.\d+
  cli:
    description: Add a command
    default: false
  git:
    description: Add a .gitignore
    default: true
tree:
  $from: files
  src/${module}/__main__.py:
    $if: cli
    $content: main.py.eta
  .gitignore:
    $if: git
    $content: |
      __pycache__/
      *.egg-info/
      .venv/
      dist/
message: |
  Next, in the new folder:
    python -m pip install -e .
    python -m unittest discover -s tests
tests:
  - name: with a command
    vars: {name: my-tool, cli: true, git: false}
    expect: tests/cli
