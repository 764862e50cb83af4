#!/bin/sh
# Checks Trailglass's signatures with OpenSSL 3 and the shell's usual tools. It stops at the first
# failure, with exit status 1.
#
#   sh check.sh                 in an unpacked seal: its signature, every file and its log
#   sh check.sh CHAIN.log...    those chains of a case's log
set -eu
export LC_ALL=C
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
tab=$(printf '\t')
: > "$work/keys"
: > "$work/signed"

fail () { printf 'FAILED: %s\n' "$1"; exit 1; }
sha256 () { openssl dgst -sha256 -r | cut -c1-64; }
decode () { printf '%s\n' "$1" | openssl base64 -d -A; }

# verify KEY MESSAGE-FILE SIGNATURE-FILE. The prefix is the DER header of an Ed25519 public key.
verify () {
  decode "MCowBQYDK2VwAyEA$1" > "$work/key"
  openssl pkeyutl -verify -pubin -keyform DER -inkey "$work/key" -rawin -in "$2" -sigfile "$3" \
    > /dev/null 2>&1
}

# Each line is an entry's JSON, its SHA-256 and any signature, separated by tabs.
check_chain () {
  number=0 previous=
  while IFS=$tab read -r json hash signature || [ -n "$json" ]; do
    number=$((number + 1))
    printf %s "$json" > "$work/entry"
    [ "$(sha256 < "$work/entry")" = "$hash" ] || fail "$1, line $number: wrong hash"
    link=$(sed -n 's/.*,"previous":"\([0-9a-f]*\)","seen":.*/\1/p' "$work/entry")
    [ "$link" = "$previous" ] || fail "$1, line $number: broken link"
    previous=$hash

    key=$(sed -n 's/.*,"key":"\([^"]*\)"}}$/\1/p' "$work/entry")
    [ -n "$key$signature" ] || continue
    decode "$signature" > "$work/signature"
    verify "$key" "$work/entry" "$work/signature" || fail "$1, line $number: wrong signature"
    echo "line $number: signed by $key"
    echo "$hash $key" >> "$work/signed"
    name=$(sed -n 's/.*,"signed":{"name":"\(.*\)","meaning":.*/\1/p' "$work/entry")
    printf 'Key %s: %s\n' "$(decode "$key" | sha256)" "$name" >> "$work/keys"
  done < "$1"
  echo "$1: $number entries, head $previous"
}

check_manifest () {
  while read -r hash file; do
    [ -f "$file" ] || fail "$file is missing"
    [ "$(sha256 < "$file")" = "$hash" ] || fail "$file was changed"
    printf './%s\n' "$file" >> "$work/listed"
  done < "$1"
}

# In minisign's format, a key or a signature follows ten bytes that name the algorithm and the key.
# One signature is of the manifest's BLAKE2b, and a second of the first and the trusted comment.
check_seal () {
  tags=tagmanifest-sha256.txt
  for file in signer.pub $tags $tags.minisig; do [ -f "$file" ] || fail "$file is missing"; done
  sealer=$(decode "$(sed -n 2p signer.pub)" | tail -c 32 | openssl base64 -A)
  decode "$(sed -n 2p $tags.minisig)" | tail -c 64 > "$work/first"
  decode "$(sed -n 4p $tags.minisig)" > "$work/second"
  comment=$(sed -n '3s/^trusted comment: //p' $tags.minisig)
  openssl dgst -blake2b512 -binary < $tags > "$work/message"
  verify "$sealer" "$work/message" "$work/first" || fail "the seal's signature is wrong"
  { cat "$work/first"; printf %s "$comment"; } > "$work/message"
  verify "$sealer" "$work/message" "$work/second" || fail "the seal's name or time was changed"

  printf './%s\n' $tags $tags.minisig > "$work/listed"
  check_manifest $tags
  check_manifest manifest-sha256.txt
  added=$(find . ! -type d ! -name .DS_Store | grep -vxFf "$work/listed" | head -n 1)
  [ -z "$added" ] || fail "${added#./} was added"

  for chain in data/log/*; do check_chain "$chain"; done
  grep -qxF "${comment##*entry:} $sealer" "$work/signed" \
    || fail "the seal is not signed by the person who sealed it in its log"
  printf 'Sealed: %s\n' "$comment" | tr '\t' ' '
}

if [ $# -eq 0 ]; then
  cd "$(dirname "$0")"
  check_seal
fi
for chain in "$@"; do check_chain "$chain"; done
sort -u "$work/keys"
echo "Every signature holds. Compare each key with a fingerprint that you have from its owner."
