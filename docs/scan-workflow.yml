# Scans a firmware on each push and pull request. Copy it to .github/workflows/, set the repository
# variable SKEWLINE_REPOSITORY to the OWNER/NAME of your copy of Skewline, and adapt the build.
name: Scan tick conversions

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read
  security-events: write

jobs:
  scan:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - name: Install git, so that the checkout is a repository
        run: |
          apt-get update
          apt-get install -y --no-install-recommends git ca-certificates
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/checkout@v6
      - uses: actions/checkout@v6
        with:
          repository: ${{ vars.SKEWLINE_REPOSITORY }}
          path: .skewline
      - name: Build Skewline
        run: |
          .skewline/run build
          echo "$PWD/.skewline/build/bin" >>"$GITHUB_PATH"
      - name: Build the firmware, so that its generated headers exist
        run: |
          cmake -B build -DCMAKE_EXPORT_COMPILE_COMMANDS=ON
          cmake --build build
      - name: Scan
        # Make the baseline once: skewline scan build --write-baseline skewline-baseline.json
        run: skewline scan build --baseline skewline-baseline.json --format github
      - name: Write SARIF
        if: ${{ !cancelled() }}
        run: |
          skewline scan build --baseline skewline-baseline.json --format sarif >scan.sarif ||
            test -s scan.sarif
      - uses: github/codeql-action/upload-sarif@v4
        if: ${{ !cancelled() }}
        with:
          sarif_file: scan.sarif
