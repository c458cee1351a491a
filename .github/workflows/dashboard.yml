# Measures every push and pull request, compares it with the last published run, and publishes the
# default branch's runs. Set Settings > Pages > Source to "GitHub Actions" once.
name: Dashboard

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  measure:
    runs-on: ubuntu-latest
    # One release throughout, so that the history shows changes of the code, not of the compilers.
    container: debian:12
    timeout-minutes: 45
    steps:
      - name: Install git, so that the checkout is a repository
        run: |
          apt-get update
          apt-get install -y --no-install-recommends git ca-certificates jq
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/checkout@v6
      - run: ./run all-targets
      - name: Fetch the last published run
        # As the fuzzing state, it has this machine rerun each open finding, and so see its fix.
        run: |
          published=$(git ls-remote origin refs/heads/gh-pages)
          if [[ -n $published ]]; then
            git fetch --depth 1 origin gh-pages
            git show FETCH_HEAD:results.json >build/published.json
            install -D -m 644 build/published.json build/state/results.json
          fi
      - name: Measure
        run: ./run --state build/state
      - name: Compare with the last published run
        # A regression is shown here, and the gate below decides whether it fails the job.
        if: ${{ !cancelled() }}
        run: |
          if [[ ! -f build/published.json ]]; then
            echo "Nothing is published yet, so there is nothing to compare." >>"$GITHUB_STEP_SUMMARY"
            exit 0
          fi
          build/bin/skewline compare build/published.json build/report/results.json \
            --format markdown >>"$GITHUB_STEP_SUMMARY" || [[ $? == 1 ]]
      - name: Gate on the baseline
        # Status 77 fails too: a gate that could not judge has passed nothing.
        run: results/gate.sh build/bin/skewline
      - uses: actions/upload-artifact@v6
        if: ${{ !cancelled() }}
        with:
          name: report
          path: build/report

  publish:
    needs: measure
    # A run that failed is published too, or the page would stay green over its finding.
    if: ${{ !cancelled() && github.event_name != 'pull_request' && github.ref == 'refs/heads/main' }}
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 30
    permissions:
      contents: write
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - name: Install git, so that the checkout is a repository
        run: |
          apt-get update
          apt-get install -y --no-install-recommends git ca-certificates
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/checkout@v6
      - run: ./run build
      - uses: actions/download-artifact@v7
        with:
          name: report
          path: build/report
      - name: Add the run to the history on gh-pages
        run: |
          build/bin/skewline publish build/report/results.json --push origin
          mkdir build/site
          git archive gh-pages index.html results.json | tar -x -C build/site
      # A push made with the workflow's own token starts no Pages build, so deploy the page here.
      - uses: actions/upload-pages-artifact@v5
        with:
          path: build/site
      - id: deploy
        uses: actions/deploy-pages@v5
