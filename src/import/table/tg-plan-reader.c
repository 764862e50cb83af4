/* Only carries the plan into the case; what its keys mean is for the analysis to say. */
#include "import/table/tg-plan-reader.h"

#include "import/tg-decode.h"

static gboolean
recognize (const TgInput *input)
{
  g_autofree char *name = g_path_get_basename (input->path);
  g_autofree char *head = tg_decode_dup_head (input->bytes);

  return g_ascii_strcasecmp (name, "plan.ini") == 0
         || (strchr ("[#;", head[0]) != NULL
             && g_regex_match_simple ("^\\[study\\]\\s*$", head, G_REGEX_MULTILINE, 0));
}

static char *
dup_text (const TgInput *input, GError **error)
{
  g_autoptr (GBytes) text = tg_decode_table_text (input, error);

  if (text == NULL)
    return NULL;
  if (g_bytes_get_size (text) == 0)
    return g_strdup ("");
  return g_strndup (g_bytes_get_data (text, NULL), g_bytes_get_size (text));
}

static char *
quote (const TgInput *input, const TgLocation *location, GError **error)
{
  return dup_text (input, error);
}

static gboolean
read_plan (const TgInput *input, TgSink *sink, GError **error)
{
  g_autofree char *text = dup_text (input, error);

  if (text != NULL)
    tg_source_set_property (tg_sink_get_source (sink), "plan", text);
  return text != NULL;
}

const TgReader tg_plan_reader = { "plan", recognize, read_plan, quote };
