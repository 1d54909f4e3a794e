#!/bin/bash
# Runs the console blocks of docs/recipes.md, and compares their output with the page's.

checkout=$(dirname "${BASH_SOURCE[0]}")/../../../..

test_recipes() {
  cp -r "$checkout"/datasets/recipes/* .
  awk '/^```/ { inside = $0 == "```console"; next } inside' "$checkout/docs/recipes.md" >.page
  [ "$(grep -c '^\$ trawl' .page)" -ge 7 ] || fail "the page has lost its commands"
  sed -n 's/^\$ //p' .page | while read -r command; do
    echo "\$ $command"
    bash -o pipefail -c "$command" </dev/null 2>&1 || echo "status $?"
  done >.session
  diff .page .session
}
