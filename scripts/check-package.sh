#!/usr/bin/env bash
# Installs totalf in empty folders, from its tarball and from its git URL, and has each certify a case study,
# and a file that reads the standard library.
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
  cat >maps.elf <<'ELF'
%read "totalf/map.elf".
%struct counts : MAP = { elt := nat. }.
read-back : {M} {K} counts.update M K z M' -> counts.lookup M' K z -> type.
%mode read-back +M +K -U -L.
- : read-back M K U L <- counts.update-total M K z U <- counts.update-same U L.
%worlds () (read-back _ _ _ _).
%total {} (read-back _ _ _ _).
ELF
  node_modules/.bin/totalf verify --total maps.elf --require read-back
  echo 'loadFile maps.elf' | node_modules/.bin/totalf-server >server.txt
  test "$(grep -cx '%% OK %%' server.txt)" = 2
  node --input-type=module --eval "
    import { verify } from 'totalf';
    const { ok } = await verify('maps.elf', { require: ['read-back'] });
    process.exitCode = ok ? 0 : 1;"
  node --eval "require('totalf/package.json'); require('totalf/totalf.schema.json')"
  test -f node_modules/totalf/dist/types/index.d.ts
done
