packages:
  - packages/*
  - bench
engineStrict: true
allowBuilds:
  esbuild: false
