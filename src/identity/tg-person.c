/* Reads and writes public key files. docs/log-format.md gives their format. */
#include "identity/tg-person.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"
#include "identity/tg-identity.h"
#include "identity/tg-signature.h"

#include <sodium.h>

#define KEY_FILE_FORMAT 1
#define MOST_BYTES 4096

TgPerson *
tg_person_new (const char *id, const char *name, const char *public_key)
{
  TgPerson *self = g_new (TgPerson, 1);

  *self = (TgPerson){ g_strdup (id), g_strdup (name), g_strdup (public_key) };
  return self;
}

void
tg_person_free (TgPerson *self)
{
  g_free (self->id);
  g_free (self->name);
  g_free (self->public_key);
  g_free (self);
}

char *
tg_person_to_text (const TgPerson *self)
{
  g_autoptr (JsonObject) object = json_object_new ();
  g_autofree char *line = NULL;

  json_object_set_int_member (object, "trailglass_key", KEY_FILE_FORMAT);
  json_object_set_string_member (object, "id", self->id);
  json_object_set_string_member (object, "name", self->name);
  json_object_set_string_member (object, "key", self->public_key);
  line = tg_json_to_line (object);
  return g_strconcat (line, "\n", NULL);
}

static TgPerson *
read_object (JsonObject *object)
{
  const char *id = tg_json_get_string (object, "id");
  const char *name = tg_json_get_string (object, "name");
  const char *key = tg_json_get_string (object, "key");
  guint8 bytes[crypto_sign_PUBLICKEYBYTES];

  return tg_json_get_int (object, "trailglass_key", 0) == KEY_FILE_FORMAT && id != NULL
                 && tg_identity_check_id (id, NULL) && tg_identity_is_printed_name (name)
                 && tg_base64_decode_exact (key, bytes, sizeof bytes)
             ? tg_person_new (id, name, key)
             : NULL;
}

TgPerson *
tg_person_read_file (const char *path, GError **error)
{
  g_autoptr (GMappedFile) file = g_mapped_file_new (path, FALSE, NULL);
  const gsize size = file != NULL ? g_mapped_file_get_length (file) : 0;
  g_autofree char *text =
      size > 0 && size <= MOST_BYTES ? g_strndup (g_mapped_file_get_contents (file), size) : NULL;
  g_autoptr (JsonNode) root =
      text != NULL ? tg_json_parse_object (text, strlen (g_strchomp (text))) : NULL;
  TgPerson *self = root != NULL ? read_object (json_node_get_object (root)) : NULL;

  if (self == NULL)
    tg_fail_in_file (error, TG_ERROR_MALFORMED, path, NULL,
                     _ ("Ask the person to export their public key from Trailglass."), "%s",
                     file == NULL ? _ ("It cannot be read.")
                                  : _ ("This is not a public key that this version can read."));
  return self;
}
