#!/usr/bin/env bash
# Installs totalf in empty folders, from its tarball and from its git URL, and has each certify a case study.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

(cd "$root" && npm pack --silent --pack-destination "$scratch" >/dev/null)
for source in "$scratch"/totalf-*.tgz "git+file://$root"; do
  cd "$(mktemp -d "$scratch/user.XXXXXX")"
  echo '{ "private": true }' >package.json
  npm install --silent --no-audit --no-fund "$source"
  node_modules/.bin/totalf verify --total node_modules/totalf/case-studies/euclid
  echo 'make node_modules/totalf/case-studies/euclid/sources.cfg' | node_modules/.bin/totalf-server >server.txt
  test "$(grep -cx '%% OK %%' server.txt)" = 2
  node --input-type=module --eval "
    import { verify } from 'totalf';
    const { ok } = await verify('node_modules/totalf/case-studies/euclid', { require: ['gcd'] });
    process.exitCode = ok ? 0 : 1;"
  node --eval "require('totalf/package.json'); require('totalf/totalf.schema.json')"
  test -f node_modules/totalf/dist/types/index.d.ts
done
