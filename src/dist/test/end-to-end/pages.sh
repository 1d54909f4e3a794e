#!/bin/bash
# Runs the console blocks of the README and the recipes, and compares their output with the page's.

checkout=$(dirname "${BASH_SOURCE[0]}")/../../../..

# usage: replay PAGE FEWEST_COMMANDS
replay() {
  local page command
  page=$(awk '/^```/ { inside = $0 == "```console"; next } inside' "$checkout/$1")
  [ "$(grep -c '^\$ trawl' <<<"$page")" -ge "$2" ] || fail "$1 has lost its commands"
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

test_recipes() {
  cp -r "$checkout"/datasets/recipes/* .
  replay docs/recipes.md 7
}

test_replacing() {
  replay docs/replace.md 0
}

test_sequences() {
  mkdir datasets
  cp -r "$checkout"/datasets/{community,ecoli} datasets
  replay docs/seq.md 7
}
