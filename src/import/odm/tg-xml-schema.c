/* Streams the text through libxml2's validator, so memory does not grow with the file. */
#include "import/odm/tg-xml-schema.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-message.h"
#include "import/odm/tg-libxml.h"

#include <libxml/parserInternals.h>
#include <libxml/xmlschemas.h>

#define MAX_FAULTS_NAMED 5

G_DEFINE_AUTOPTR_CLEANUP_FUNC (xmlSchema, xmlSchemaFree)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (xmlSchemaParserCtxt, xmlSchemaFreeParserCtxt)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (xmlSchemaValidCtxt, xmlSchemaFreeValidCtxt)

typedef struct
{
  const char *folder;
  char *missing; /* The name of the first file that could not be found. */
  char *fault;
} Loading;

typedef struct
{
  xmlParserCtxt *parser;
  guint64 lines_skipped;
  guint64 first_line;
  guint64 n_faults;
  GString *faults;
} Validation;

/* libxml2 has one loader for the process and passes it no data. */
static GPrivate current_loading;

static char *
dup_local_path (const char *address)
{
  g_autofree char *scheme = g_uri_parse_scheme (address);
  g_autofree char *host = NULL;
  g_autofree char *path = NULL;

  if (scheme != NULL)
    path = g_filename_from_uri (address, &host, NULL);
  else
    path = g_file_test (address, G_FILE_TEST_EXISTS) ? g_strdup (address)
                                                     : g_uri_unescape_string (address, NULL);
  if (path == NULL || host != NULL || !g_path_is_absolute (path) || g_str_has_prefix (path, "//")
      || !g_file_test (path, G_FILE_TEST_IS_REGULAR))
    return NULL;
  return g_steal_pointer (&path);
}

/* Published schemas name their parts by web address. A copy beside the schema stands in. */
static xmlParserInput *
load_part (const char *address, const char *public_id, xmlParserCtxt *parser)
{
  Loading *loading = g_private_get (&current_loading);
  g_autofree char *path = NULL;
  g_autofree char *name = NULL;

  if (loading == NULL || address == NULL)
    return NULL;
  name = g_path_get_basename (address);
  path = dup_local_path (address);
  if (path == NULL)
    path = g_build_filename (loading->folder, name, NULL);
  if (g_file_test (path, G_FILE_TEST_IS_REGULAR))
    return xmlNewInputFromFile (parser, path);
  if (loading->missing == NULL)
    loading->missing = g_utf8_make_valid (name, -1);
  return NULL;
}

/* Without the namespace that libxml2 writes before each name. */
static char *
dup_message (const xmlError *cause)
{
  g_autoptr (GRegex) namespaces = g_regex_new ("\\{(https?|urn):[^}\\s]*\\}", 0, 0, NULL);
  g_autofree char *message = g_utf8_make_valid (cause->message != NULL ? cause->message : "", -1);

  g_strchomp (g_strdelimit (message, "\n", ' '));
  /* Here the namespace is the likeliest fault. */
  if (cause->code == XML_SCHEMAV_CVC_ELT_1)
    return g_steal_pointer (&message);
  return g_regex_replace_literal (namespaces, message, -1, 0, "", 0, NULL);
}

static void
on_schema_fault (void *user_data, TgXmlError *cause)
{
  Loading *loading = user_data;
  g_autofree char *message = NULL;
  g_autofree char *name = NULL;

  if (cause->level == XML_ERR_WARNING || loading->fault != NULL)
    return;
  message = dup_message (cause);
  name = cause->file != NULL ? g_filename_display_basename (cause->file) : NULL;
  loading->fault = name != NULL
                       ? g_strdup_printf (_ ("%s, line %d: %s"), name, cause->line, message)
                       : g_steal_pointer (&message);
}

static xmlSchema *
parse_schema (const char *path, Loading *loading)
{
  g_autofree char *uri = g_filename_to_uri (path, NULL, NULL);
  g_autoptr (xmlSchemaParserCtxt) parser = xmlSchemaNewParserCtxt (uri);
  xmlSchema *schema = NULL;

  xmlSetExternalEntityLoader (load_part);
  g_private_set (&current_loading, loading);
  xmlSetStructuredErrorFunc (loading, on_schema_fault);
  xmlSchemaSetParserStructuredErrors (parser, on_schema_fault, loading);
  schema = xmlSchemaParse (parser);
  xmlSetStructuredErrorFunc (NULL, NULL);
  g_private_set (&current_loading, NULL);
  return schema;
}

static xmlSchema *
load_schema (const char *given_path, GError **error)
{
  g_autofree char *path = g_canonicalize_filename (given_path, NULL);
  g_autofree char *folder = g_path_get_dirname (path);
  Loading loading = { .folder = folder };
  xmlSchema *schema = parse_schema (path, &loading);
  g_autofree char *missing = loading.missing;
  g_autofree char *fault = loading.fault;

  if (schema != NULL)
    return schema;
  if (!g_file_test (path, G_FILE_TEST_IS_REGULAR))
    tg_fail_in_file (error, TG_ERROR_NOT_FOUND, given_path, NULL, _ ("Check the schema's path."),
                     _ ("There is no such file."));
  else if (missing != NULL)
    tg_fail_in_file (error, TG_ERROR_NOT_FOUND, given_path, NULL,
                     _ ("Put a copy in the schema's folder; nothing is fetched from the network."),
                     _ ("The schema needs the file %s."), missing);
  else
    tg_fail_in_file (error, TG_ERROR_INVALID, given_path, NULL,
                     _ ("Choose the main XSD file of the schema."),
                     _ ("This is not a usable XML schema (%s)."), fault != NULL ? fault : "");
  return NULL;
}

static void
on_document_fault (void *user_data, TgXmlError *cause)
{
  Validation *validation = user_data;
  const guint64 line = validation->lines_skipped + (guint64) validation->parser->input->line;
  g_autofree char *message = NULL;

  if (cause->level == XML_ERR_WARNING || validation->n_faults++ >= MAX_FAULTS_NAMED)
    return;
  message = dup_message (cause);
  if (validation->n_faults == 1)
    {
      validation->first_line = line;
      g_string_append (validation->faults, message);
    }
  else
    g_string_append_printf (validation->faults, _ (" Line %lu: %s"), (gulong) line, message);
}

/* FALSE if the validator did not see the whole text, or found a fault. */
static gboolean
run_validator (xmlSchema *schema, TgText text, Validation *validation)
{
  g_autoptr (xmlSchemaValidCtxt) validator = xmlSchemaNewValidCtxt (schema);
  xmlSAXHandler callbacks = { .initialized = XML_SAX2_MAGIC };
  xmlParserCtxt *parser = xmlCreatePushParserCtxt (&callbacks, NULL, NULL, 0, NULL);
  xmlSchemaSAXPlugStruct *plug = NULL;
  gboolean is_valid = FALSE;
  gsize at = 0;

  if (parser == NULL || validator == NULL)
    g_error ("Out of memory for an XML validator");
  validation->parser = parser;
  xmlCtxtUseOptions (parser, XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_IGNORE_ENC
                                 | XML_PARSE_NOERROR | XML_PARSE_NOWARNING);
  xmlSchemaSetValidStructuredErrors (validator, on_document_fault, validation);
  plug = xmlSchemaSAXPlug (validator, &parser->sax, &parser->userData);

  for (; at < text.length && g_ascii_isspace (text.data[at]); at++)
    validation->lines_skipped += text.data[at] == '\n';
  for (; at < text.length; at += TG_XML_CHUNK_BYTES)
    xmlParseChunk (parser, text.data + at, (int) MIN (TG_XML_CHUNK_BYTES, text.length - at), FALSE);
  xmlParseChunk (parser, NULL, 0, TRUE);
  is_valid = plug != NULL && parser->wellFormed && xmlSchemaIsValid (validator) == 1;

  xmlSchemaSAXUnplug (plug);
  xmlFreeDoc (parser->myDoc);
  xmlFreeParserCtxt (parser);
  return is_valid && validation->n_faults == 0;
}

static gboolean
is_always_container (const TgXmlNode *node)
{
  return TRUE;
}

gboolean
tg_xml_validate (const TgInput *input, TgXmlDocument *document, GError **error)
{
  static const TgXmlHandler skimmer = { .is_container = is_always_container };
  g_autoptr (xmlSchema) schema = NULL;
  g_autoptr (GString) faults = g_string_new (NULL);
  Validation validation = { .first_line = 1, .faults = faults };
  g_autofree char *schema_name = NULL;
  g_autofree char *place = NULL;
  g_autofree char *count = NULL;

  if (input->options->schema == NULL)
    return TRUE;
  /* The first pass refuses entities and damaged XML, so that the validator meets neither. */
  schema = load_schema (input->options->schema, error);
  if (schema == NULL || !tg_xml_document_parse (document, &skimmer, NULL, error))
    return FALSE;
  if (run_validator (schema, tg_xml_document_get_text (document), &validation))
    return TRUE;

  schema_name = g_filename_display_basename (input->options->schema);
  place = tg_phrase_new (N_ ("line %lu"), (gulong) validation.first_line);
  count = tg_text_format_count (validation.n_faults);
  return tg_fail_in_file (
      error, TG_ERROR_MALFORMED, input->path, place,
      _ ("Ask for a valid export, choose the schema that has the vendor's extensions, or import "
         "without a schema."),
      ngettext ("The file is not valid against %s (%s fault). %s",
                "The file is not valid against %s (%s faults). %s", validation.n_faults),
      schema_name, count, faults->str);
}
