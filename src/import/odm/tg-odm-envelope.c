/* Recognition looks at the start of the file only, and parses nothing. */
#include "import/odm/tg-odm-envelope.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "import/tg-decode.h"

static gboolean
starts_with_odm_markup (const char *head)
{
  g_autoptr (GRegex) comments =
      g_regex_new ("<!--.*?(-->|$)|<!\\[CDATA\\[.*?(\\]\\]>|$)", G_REGEX_DOTALL, 0, NULL);
  g_autofree char *markup = g_regex_replace_literal (comments, head, -1, 0, "", 0, NULL);

  return g_regex_match_simple (
      "<(!DOCTYPE\\s+|[\\w.-]+:)?(ODM([\\s/>\\[]|$)|ResponseODM\\s[^>]*FileOID)",
      markup != NULL ? markup : head, 0, 0);
}

/* A web service may send the whole document as the text of an element. */
static gboolean
starts_with_odm_text (const char *head)
{
  return g_regex_match_simple (
             "(?s)<([\\w.-]+:)?(Envelope|ResponseODM|receiveODMData)[\\s>].*(<|&lt;)ODM\\s", head,
             0, 0)
         && !starts_with_odm_markup (head);
}

gboolean
tg_odm_recognize (const TgInput *input)
{
  g_autofree char *head = tg_decode_dup_head (input->bytes);

  /* A failed export leaves an empty file, which must not pass as an attachment. */
  if (g_bytes_get_size (input->bytes) == 0)
    return g_regex_match_simple ("\\.(xml|odm)$", input->path, G_REGEX_CASELESS, 0);
  return head[0] == '<' && (starts_with_odm_markup (head) || starts_with_odm_text (head));
}

typedef struct
{
  guint n_found;
  GBytes *text;
} Unwrapping;

static gboolean
is_never_container (const TgXmlNode *node)
{
  return FALSE;
}

static void
find_embedded (const TgXmlNode *node, Unwrapping *unwrapping)
{
  if (node->text != NULL && strstr (node->text, "<ODM") != NULL && unwrapping->n_found++ == 0)
    unwrapping->text = g_bytes_new (node->text, strlen (node->text));
  TG_XML_FOR_EACH_CHILD (child, node)
    find_embedded (child, unwrapping);
}

static gboolean
take_envelope (const TgXmlNode *tree, gpointer user_data, GError **error)
{
  find_embedded (tree, user_data);
  return TRUE;
}

static gboolean
unwrap (const TgInput *input, TgXmlDocument *document, GError **error)
{
  static const TgXmlHandler handler = { .is_container = is_never_container, .take = take_envelope };
  Unwrapping unwrapping = { 0 };
  const gboolean is_parsed = tg_xml_document_parse (document, &handler, &unwrapping, error);
  g_autoptr (GBytes) text = unwrapping.text;

  if (!is_parsed)
    return FALSE;
  if (unwrapping.n_found != 1)
    return tg_fail_in_file (error, TG_ERROR_UNSUPPORTED, input->path, NULL,
                            _ ("Save each document as a file of its own."),
                            _ ("The envelope does not hold exactly one document."));
  tg_xml_document_replace_text (document, text);
  if (input->sink != NULL)
    tg_source_set_property (tg_sink_get_source (input->sink), TG_PROPERTY_PLAIN_BYTES, NULL);
  return TRUE;
}

TgXmlDocument *
tg_odm_open_document (const TgInput *input, GError **error)
{
  g_autofree char *head = tg_decode_dup_head (input->bytes);
  g_autoptr (TgXmlDocument) document = tg_xml_document_new (input, error);

  if (document == NULL || (starts_with_odm_text (head) && !unwrap (input, document, error)))
    return NULL;
  return g_steal_pointer (&document);
}
