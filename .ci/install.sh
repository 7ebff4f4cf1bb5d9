#!/bin/sh
# Installs the package outside the checkout, from its tarball and from a git URL, and uses it as a user would.
set -eu
repository=$PWD
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
npm pack --silent --pack-destination "$folder"

# A repository of the files as they stand, so that the check needs no history and sees uncommitted work.
git init --quiet --bare "$folder/lab.git"
git --git-dir="$folder/lab.git" --work-tree=. add --all
git --git-dir="$folder/lab.git" --work-tree=. -c user.name=ci -c user.email=ci@localhost commit --quiet -m Snapshot

for source in "$folder"/*.tgz "git+file://$folder/lab.git"; do
  cd "$(mktemp -d "$folder/user-XXXX")"
  echo '{ "type": "module" }' >package.json
  npm install --no-audit --no-fund "$source"
  cp "$repository/.ci/user.mts" .
  "$repository/node_modules/.bin/tsc" --strict --module nodenext --target es2022 user.mts
  node user.mjs
  node_modules/.bin/capillary-lab predict node_modules/capillary-lab/examples/paper-close.json | grep "^Case A"
  node "$repository/.ci/served.js" node_modules/.bin/capillary-lab
done
