/* A library to preload, under which new identities get the weakest settings that the format allows.
 * The real ones cost a second at each signature, and tests/identity covers them. */
#include <sodium.h>

/* Its type differs between versions of libsodium. */
__typeof__ (crypto_pwhash_opslimit_moderate ())
crypto_pwhash_opslimit_moderate (void)
{
  return crypto_pwhash_OPSLIMIT_MIN;
}

size_t
crypto_pwhash_memlimit_moderate (void)
{
  return crypto_pwhash_MEMLIMIT_MIN;
}
