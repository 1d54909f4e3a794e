#!/bin/bash
# Runs the console blocks of the README and the manual, and compares their output with the page's.

checkout=$(dirname "${BASH_SOURCE[0]}")/../../../..

# usage: replay PAGE FEWEST_COMMANDS
replay() {
  local page command
  page=$(awk '/^```/ { inside = $0 == "```console"; next } inside' "$checkout/$1")
  [ "$(grep -c '^\$ .*trawl ' <<<"$page")" -ge "$2" ] || fail "$1 has lost its commands"
  sed -n 's/^\$ //p' <<<"$page" | while read -r command; do
    echo "\$ $command"
    eval "$command" </dev/null 2>&1 || echo "status $?"
  done | diff <(echo "$page") -
}

test_the_readmes_examples() {
  mkdir datasets
  cp -r "$checkout"/datasets/{recipes,ecoli} datasets
  replay README.md 3
}

# usage: replay_on_samples PAGE FEWEST_COMMANDS
replay_on_samples() {
  cp -r "$checkout"/datasets/recipes/* .
  replay "$@"
}

test_the_page_on_commands() { replay_on_samples docs/commands.md 4; }
test_the_page_on_corpora() { replay_on_samples docs/corpora.md 9; }
test_the_page_on_files() { replay_on_samples docs/files.md 3; }
test_the_page_on_logs() { replay_on_samples docs/logs.md 1; }
test_the_page_on_matching() { replay_on_samples docs/matching.md 2; }
test_the_page_on_records() { replay_on_samples docs/records.md 4; }
test_the_page_on_replacing() { replay_on_samples docs/replace.md 3; }
test_the_page_on_large_jobs() { replay_on_samples docs/scale.md 4; }

test_the_page_on_sequences() {
  mkdir datasets
  cp -r "$checkout"/datasets/{community,ecoli} datasets
  replay docs/seq.md 7
}
