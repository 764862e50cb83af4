/* Identity files, one for each id, in the user's data folder. */
#include "core/tg-durable.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"
#include "core/tg-text.h"
#include "core/tg-user-folders.h"
#include "identity/tg-identity-private.h"
#include "identity/tg-passphrase-rules.h"
#include "identity/tg-signature.h"

#define IDENTITY_FORMAT 1
#define SUFFIX ".identity"
#define MAX_ID_LENGTH 64
#define MAX_NAME_CHARACTERS 200

static char *
dup_folder (void)
{
  return g_build_filename (tg_user_folders_get_data (), "trailglass", "identities", NULL);
}

static char *
dup_path (const char *id)
{
  g_autofree char *folder = dup_folder ();
  g_autofree char *lower = g_ascii_strdown (id, -1);

  return g_strconcat (folder, G_DIR_SEPARATOR_S, lower, SUFFIX, NULL);
}

gboolean
tg_identity_check_id (const char *id, GError **error)
{
  const gsize length = strspn (id, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "._-@");

  if (g_ascii_isalnum (id[0]) && id[length] == '\0' && length <= MAX_ID_LENGTH)
    return TRUE;
  return tg_fail (error, TG_ERROR_INVALID,
                  _ ("“%s” cannot be an id. Use up to %d unaccented letters, digits and . _ - @, "
                     "starting with a letter or digit."),
                  id, MAX_ID_LENGTH);
}

gboolean
tg_identity_is_printed_name (const char *name)
{
  g_autoptr (GString) printable = g_string_new (NULL);

  if (name == NULL || !g_utf8_validate (name, -1, NULL))
    return FALSE;
  tg_text_append_printable (printable, name);
  return g_str_equal (printable->str, name) && !tg_string_is_blank (name)
         && g_utf8_strlen (name, -1) <= MAX_NAME_CHARACTERS;
}

gboolean
tg_identity_check_new (const char *id, const char *name, GError **error)
{
  g_autofree char *path = dup_path (id);

  if (!tg_identity_check_id (id, error))
    return FALSE;
  if (!tg_identity_is_printed_name (name))
    return tg_fail (error, TG_ERROR_INVALID,
                    _ ("A signature needs a printed name: one line of up to %d characters."),
                    MAX_NAME_CHARACTERS);
  if (g_file_test (path, G_FILE_TEST_EXISTS))
    return tg_fail (error, TG_ERROR_INVALID,
                    _ ("The identity “%s” already exists. Sign with it, or choose another id."),
                    id);
  return TRUE;
}

static void
set_bytes_member (JsonObject *object, const char *name, const guint8 *bytes, gsize length)
{
  g_autofree char *text = g_base64_encode (bytes, length);

  json_object_set_string_member (object, name, text);
}

static char *
dup_file_text (const TgIdentity *self)
{
  g_autoptr (JsonObject) object = json_object_new ();
  g_autofree char *line = NULL;

  json_object_set_int_member (object, "format", IDENTITY_FORMAT);
  json_object_set_string_member (object, "id", self->id);
  json_object_set_string_member (object, "name", self->name);
  json_object_set_string_member (object, "key", self->public_key);
  json_object_set_int_member (object, "passes", self->encrypted.passes);
  json_object_set_int_member (object, "memory", self->encrypted.memory_bytes);
  json_object_set_int_member (object, "totp", self->has_totp);
  set_bytes_member (object, "salt", self->encrypted.salt, sizeof self->encrypted.salt);
  set_bytes_member (object, "nonce", self->encrypted.nonce, sizeof self->encrypted.nonce);
  set_bytes_member (object, "sealed", self->encrypted.box, sizeof self->encrypted.box);
  line = tg_json_to_line (object);
  return g_strconcat (line, "\n", NULL);
}

static gboolean
save_new (const TgIdentity *self, GError **error)
{
  g_autofree char *folder = dup_folder ();
  g_autofree char *path = dup_path (self->id);
  g_autofree char *text = dup_file_text (self);
  g_autoptr (TgFolderLock) lock = NULL;

  if (!tg_durable_make_folder (folder, error))
    return FALSE;

  /* Another program may have taken the id while the key was being encrypted. */
  lock = tg_folder_lock_new (folder, TG_LOCK_WRITE, error);
  return lock != NULL && tg_identity_check_new (self->id, self->name, error)
         && tg_durable_replace (path, text, error);
}

TgIdentity *
tg_identity_create (const char *id, const char *name, const char *passphrase, GError **error)
{
  g_autoptr (TgIdentity) self = NULL;

  if (!tg_identity_check_new (id, name, error))
    return NULL;
  if (!tg_passphrase_check (passphrase, id, TG_MIN_PASSPHRASE_CHARACTERS, error))
    return NULL;

  self = g_new0 (TgIdentity, 1);
  self->id = g_strdup (id);
  self->name = g_strdup (name);
  self->encrypted.passes = (gint64) crypto_pwhash_opslimit_moderate ();
  self->encrypted.memory_bytes = (gint64) crypto_pwhash_memlimit_moderate ();
  if (!tg_identity_generate_key (self, passphrase, error) || !save_new (self, error))
    return NULL;
  return g_steal_pointer (&self);
}

static gboolean
read_members (TgIdentity *self, JsonObject *object)
{
  EncryptedSeed *encrypted = &self->encrypted;

  self->id = g_strdup (tg_json_get_string (object, "id"));
  self->name = g_strdup (tg_json_get_string (object, "name"));
  self->public_key = g_strdup (tg_json_get_string (object, "key"));
  self->has_totp = tg_json_get_int (object, "totp", 0) != 0;
  encrypted->passes = tg_json_get_int (object, "passes", 0);
  encrypted->memory_bytes = tg_json_get_int (object, "memory", 0);

  return tg_json_get_int (object, "format", 0) == IDENTITY_FORMAT && self->id != NULL
         && tg_identity_is_printed_name (self->name) && self->public_key != NULL
         && encrypted->passes >= crypto_pwhash_OPSLIMIT_MIN
         && encrypted->passes <= crypto_pwhash_OPSLIMIT_SENSITIVE
         && encrypted->memory_bytes >= crypto_pwhash_MEMLIMIT_MIN
         && encrypted->memory_bytes <= crypto_pwhash_MEMLIMIT_SENSITIVE
         && tg_base64_decode_exact (tg_json_get_string (object, "salt"), encrypted->salt,
                                    sizeof encrypted->salt)
         && tg_base64_decode_exact (tg_json_get_string (object, "nonce"), encrypted->nonce,
                                    sizeof encrypted->nonce)
         && tg_base64_decode_exact (tg_json_get_string (object, "sealed"), encrypted->box,
                                    sizeof encrypted->box);
}

/* Fills in all but the secrets. */
static gboolean
load (TgIdentity *self, const char *id, GError **error)
{
  g_autofree char *path = dup_path (id);
  g_autofree char *text = NULL;
  g_autoptr (JsonNode) root = NULL;

  if (!tg_identity_check_id (id, error))
    return FALSE;
  if (!g_file_test (path, G_FILE_TEST_EXISTS))
    return tg_fail (error, TG_ERROR_NOT_FOUND,
                    _ ("There is no identity “%s” on this computer. Check the id, or create it."),
                    id);
  if (!g_file_get_contents (path, &text, NULL, error))
    return FALSE;

  g_strchomp (text);
  root = tg_json_parse_object (text, strlen (text));
  if (root != NULL && tg_json_get_int (json_node_get_object (root), "format", 0) > IDENTITY_FORMAT)
    return tg_fail_in_file (error, TG_ERROR_NEWER, path, NULL, _ ("Update Trailglass."),
                            _ ("A later version wrote this identity."));
  if (root == NULL || !read_members (self, json_node_get_object (root))
      || g_ascii_strcasecmp (self->id, id) != 0)
    return tg_fail_in_file (error, TG_ERROR_DAMAGED, path, NULL,
                            _ ("Restore it from a backup, or create an identity with another id."),
                            _ ("This identity is damaged."));
  return TRUE;
}

TgIdentity *
tg_identity_unlock (const char *id, const char *passphrase, GError **error)
{
  g_autoptr (TgIdentity) self = g_new0 (TgIdentity, 1);
  const gboolean is_text = g_utf8_validate (passphrase, -1, NULL);

  if (!load (self, id, error)
      || (is_text && !tg_identity_derive_encryption_key (self, passphrase, error)))
    return NULL;
  if (!is_text || !tg_identity_open_key (self))
    {
      tg_fail (error, TG_ERROR_DENIED,
               _ ("That is not the passphrase of “%s”. If it is forgotten, create an identity with "
                  "another id. What was signed stays valid, and can be handed in without it: the "
                  "office merges the case’s folder."),
               id);
      return NULL;
    }
  return g_steal_pointer (&self);
}

void
tg_identity_free (TgIdentity *self)
{
  g_clear_pointer (&self->secrets, sodium_free);
  g_free (self->id);
  g_free (self->name);
  g_free (self->public_key);
  g_free (self);
}

static int
compare_ids (gconstpointer a, gconstpointer b)
{
  return g_ascii_strcasecmp (*(const char *const *) a, *(const char *const *) b);
}

GStrv
tg_identity_list (void)
{
  g_autofree char *folder = dup_folder ();
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  GPtrArray *ids = g_ptr_array_new ();
  const char *name;

  while (dir != NULL && (name = g_dir_read_name (dir)) != NULL)
    {
      g_autofree char *id = g_str_has_suffix (name, SUFFIX)
                                ? g_strndup (name, strlen (name) - strlen (SUFFIX))
                                : NULL;

      if (id != NULL && tg_identity_check_id (id, NULL))
        g_ptr_array_add (ids, g_steal_pointer (&id));
    }

  g_ptr_array_sort (ids, compare_ids);
  g_ptr_array_add (ids, NULL);
  return (GStrv) g_ptr_array_free (ids, FALSE);
}

char *
tg_identity_read_name (const char *id, GError **error)
{
  g_autoptr (TgIdentity) self = g_new0 (TgIdentity, 1);

  return load (self, id, error) ? g_strdup (self->name) : NULL;
}

TgPerson *
tg_identity_read_person (const char *id, GError **error)
{
  g_autoptr (TgIdentity) self = g_new0 (TgIdentity, 1);

  return load (self, id, error) ? tg_person_new (self->id, self->name, self->public_key) : NULL;
}

gboolean
tg_identity_has_totp (const char *id)
{
  g_autoptr (TgIdentity) self = g_new0 (TgIdentity, 1);

  return load (self, id, NULL) && self->has_totp;
}

static gboolean
save_changed (TgIdentity *self, GError **error)
{
  g_autofree char *path = dup_path (self->id);
  g_autofree char *text = NULL;

  tg_identity_encrypt (self);
  text = dup_file_text (self);
  return tg_durable_replace (path, text, error);
}

gboolean
tg_identity_change_passphrase (TgIdentity *self, const char *passphrase, TgTime now, GError **error)
{
  if (!tg_passphrase_check (passphrase, self->id, TG_MIN_PASSPHRASE_CHARACTERS, error)
      || !tg_identity_derive_encryption_key (self, passphrase, error))
    return FALSE;
  if (!tg_identity_remember_passphrase (self->secrets, now))
    return tg_fail (error, TG_ERROR_INVALID,
                    _ ("That is one of your last %d passphrases. Choose another."),
                    TG_REMEMBERED_PASSPHRASES);
  return save_changed (self, error);
}

gboolean
tg_identity_set_totp (TgIdentity *self, const TgTotp *totp, GError **error)
{
  self->secrets->contents.totp = *totp;
  self->has_totp = TRUE;
  return save_changed (self, error);
}

const char *
tg_identity_get_id (const TgIdentity *self)
{
  return self->id;
}

const char *
tg_identity_get_name (const TgIdentity *self)
{
  return self->name;
}

const char *
tg_identity_get_public_key (const TgIdentity *self)
{
  return self->public_key;
}
