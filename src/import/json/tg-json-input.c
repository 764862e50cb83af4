#include "import/json/tg-json-input.h"

#include "import/binary/tg-row-buffer.h"
#include "import/tg-decode.h"

guint64
tg_json_list_get_position (const TgJsonList *self, const TgInput *input)
{
  return (guint64) ((double) self->at / (double) MAX (self->text.length, 1)
                    * (double) g_bytes_get_size (input->bytes));
}

char *
tg_json_quote (const TgInput *input, const TgLocation *location, GError **error)
{
  g_autoptr (GBytes) text = tg_decode_text (input, NULL, NULL, error);
  const char *record =
      text != NULL ? g_bytes_get_region (text, 1, location->offset, location->length) : NULL;

  if (record != NULL)
    return g_utf8_make_valid (record, (gssize) location->length);
  return text != NULL ? tg_fail_to_quote (input, error) : NULL;
}
