name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  verify:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    container:
      # .ci/run installs Debian's packages.
      image: debian:12
      # The tests kill workers, and an init process has to reap what those leave behind.
      options: --init
    env:
      LANG: C.UTF-8
    steps:
      - name: Install the JDK and Maven
        run: |
          apt-get update --quiet
          apt-get install --quiet --yes --no-install-recommends ca-certificates git maven openjdk-17-jdk-headless
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: actions/cache@v4
        with:
          path: /root/.m2/repository
          key: maven-${{ hashFiles('**/pom.xml') }}
          restore-keys: maven-
      - run: .ci/run
      - name: Keep the reports and logs of a failed run
        if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: logs
          path: |
            */target/*-reports/
            integration/target/stack/*/*.log
