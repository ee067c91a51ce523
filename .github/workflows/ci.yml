name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    # Debian, for its builds of Net-SNMP and Chromium.
    container: node:20-bookworm
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      # The MIBs and recordings in the corpus may not be redistributed, so it comes from a private archive.
      - name: Fetch the corpus
        env:
          CORPUS_URL: ${{ secrets.VARBIND_CORPUS_URL }}
        run: |
          mkdir "$RUNNER_TEMP/corpus"
          curl --fail --silent --show-error --location "$CORPUS_URL" | tar -xz -C "$RUNNER_TEMP/corpus"
      - run: |
          git config --global --add safe.directory '*'
          VARBIND_CORPUS="$RUNNER_TEMP/corpus" bash .ci/run
