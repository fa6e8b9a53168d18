tree:
  a:
hooks:
  after:
    - touch ran
