packages:
  - packages/*

# `node` gives the scripts the Node that the test runner and the bundler need, whatever the machine has.
allowBuilds:
  node: true
  esbuild: true
  protobufjs: false
