name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    name: Debian ${{ matrix.debian }}, ${{ matrix.compiler }}
    strategy:
      fail-fast: false
      matrix:
        debian: [12, 13]
        compiler: [g++, clang++-19]
        include:
          - compiler: clang++-19
            packages: clang-19
    runs-on: ubuntu-latest
    container: debian:${{ matrix.debian }}
    timeout-minutes: 45
    env:
      CXX: ${{ matrix.compiler }}
      CONSCHED_WERROR: "ON"
      # The linters and the report need only one job.
      MAIN_JOB: ${{ matrix.debian == 12 && matrix.compiler == 'g++' }}
    steps:
      - name: Install git and the compiler
        run: >
          apt-get update -qq &&
          apt-get install -y -qq --no-install-recommends git ca-certificates ${{ matrix.packages }}
      - uses: actions/checkout@v4
      - name: Test and lint
        if: env.MAIN_JOB == 'true'
        run: .ci/run
      - name: Test
        if: env.MAIN_JOB != 'true'
        run: ./dev test
      - name: Keep the JUnit file
        if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: junit-${{ matrix.debian }}-${{ matrix.compiler }}
          path: build/tests.xml
      - name: Write the report
        if: ${{ !cancelled() && env.MAIN_JOB == 'true' }}
        run: ./dev report
      - name: Keep the report
        if: ${{ !cancelled() && env.MAIN_JOB == 'true' }}
        uses: actions/upload-artifact@v4
        with:
          name: report
          path: build/report/
