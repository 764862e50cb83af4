/* A library to preload, which spares the tests two waits that tell them nothing. No test cuts the
 * power, so none waits for the disk. And a real key takes a second to derive, which tests/identity
 * covers: here new identities get the weakest settings that the format allows, and the key of a
 * stored one is derived only once. */
#include <dlfcn.h>
#include <sodium.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* The libraries' own names for the parameters are reserved, or terse. */
/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */

int
fsync (int descriptor)
{
  return 0;
}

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

int
crypto_pwhash (unsigned char *const key, unsigned long long size, const char *const passphrase,
               unsigned long long length, const unsigned char *const salt,
               unsigned long long passes, size_t memory, int algorithm)
{
  __typeof__ (&crypto_pwhash) derive = dlsym (RTLD_NEXT, "crypto_pwhash");
  const size_t salt_size = crypto_pwhash_SALTBYTES;
  char path[sizeof KEPT_KEYS + 512];
  int at = sprintf (path, "%s%llu-%zu-%d-", KEPT_KEYS, passes, memory, algorithm);
  size_t n_kept = 0;
  FILE *file;

  if (memory == crypto_pwhash_MEMLIMIT_MIN || length > 64)
    return derive (key, size, passphrase, length, salt, passes, memory, algorithm);
  for (size_t i = 0; i < salt_size + length; i++)
    at += sprintf (path + at, "%02x",
                   i < salt_size ? salt[i] : (unsigned char) passphrase[i - salt_size]);
  if ((file = fopen (path, "re")) != NULL)
    {
      n_kept = fread (key, size, 1, file);
      fclose (file);
    }
  if (n_kept == 1)
    return 0;
  if (derive (key, size, passphrase, length, salt, passes, memory, algorithm) != 0)
    return -1;
  if ((file = fopen (path, "we")) != NULL)
    {
      fwrite (key, size, 1, file);
      fclose (file);
    }
  return 0;
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
