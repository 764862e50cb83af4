/* Walks Bundles in place, and holds one resource at a time. */
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-limits.h"
#include "core/tg-message.h"
#include "import/fhir/tg-fhir-import.h"
#include "import/fhir/tg-fhir-readers.h"
#include "import/json/tg-json-input.h"
#include "import/tg-decode.h"

static gboolean read_resource (TgFhirImport *import, const TgJsonList *list,
                               const TgJsonValue *resource, const char *full_url, GError **error);

static gboolean
recognize (const TgInput *input)
{
  g_autofree char *head = tg_decode_dup_head (input->bytes);

  return (head[0] == '{' || head[0] == '[') && strstr (head, "\"resourceType\"") != NULL
         && tg_fhir_mentions_audit_event (input, head,
                                          "(?i)\"resourceType\"\\s*:\\s*\"\\s*AuditEvent\\s*\"");
}

static void add_members (TgFhirElement *element, const TgJsonList *list, const TgJsonValue *object);

/* @value has been checked as a whole, so walking it cannot fail. */
static void
add_value (TgFhirElement *parent, const char *name, const TgJsonList *list,
           const TgJsonValue *value)
{
  g_autoptr (GString) text = NULL;
  TgJsonList items;
  TgJsonValue item;

  if (value->kind == TG_JSON_OBJECT)
    add_members (tg_fhir_element_new (parent, name, NULL), list, value);
  else if (value->kind == TG_JSON_ARRAY)
    for (tg_json_list_init_within (&items, list, value); tg_json_list_next (&items, &item, NULL);)
      add_value (parent, name, &items, &item);
  else if (value->kind != TG_JSON_NULL)
    {
      text = g_string_new (NULL);
      tg_json_append_value (text, value);
      tg_fhir_element_new (parent, name, text->str);
    }
}

static void
add_members (TgFhirElement *element, const TgJsonList *list, const TgJsonValue *object)
{
  g_autoptr (GString) name = g_string_new (NULL);
  TgJsonList members;
  TgJsonValue member;

  tg_json_list_init_within (&members, list, object);
  while (object->kind == TG_JSON_OBJECT && tg_json_list_next (&members, &member, NULL))
    {
      tg_json_append_unescaped (g_string_truncate (name, 0), member.name);
      add_value (element, name->str, &members, &member);
    }
}

static TgFhirElement *
new_element (const TgJsonList *list, const TgJsonValue *object)
{
  TgFhirElement *element = tg_fhir_element_new (NULL, "", NULL);

  add_members (element, list, object);
  return element;
}

static gboolean
find_member (const TgJsonList *list, const TgJsonValue *object, const char *name,
             TgJsonValue *member)
{
  return object->kind == TG_JSON_OBJECT && tg_json_find_member (list, object, name, member);
}

/* As leniently as an AuditEvent is told, or its events would go unread. */
static gboolean
is_bundle (const TgJsonValue *type)
{
  g_autoptr (GString) name = g_string_new (NULL);
  g_autofree char *folded = NULL;

  tg_json_append_value (name, type);
  folded = tg_text_fold_name (name->str);
  return g_str_equal (folded, "bundle");
}

static gboolean
read_entry (TgFhirImport *import, const TgJsonList *list, const TgJsonValue *entry, GError **error)
{
  g_autoptr (GString) full_url = g_string_new (NULL);
  TgJsonValue member;

  if (find_member (list, entry, "fullUrl", &member))
    tg_json_append_value (full_url, &member);
  return read_resource (import, list,
                        find_member (list, entry, "resource", &member) ? &member : entry,
                        full_url->len > 0 ? full_url->str : NULL, error);
}

static gboolean
read_bundle (TgFhirImport *import, const TgJsonList *list, const TgJsonValue *bundle,
             GError **error)
{
  TgJsonValue array;
  TgJsonValue item;
  TgJsonList items;

  if (find_member (list, bundle, "link", &array))
    for (tg_json_list_init_within (&items, list, &array); tg_json_list_next (&items, &item, NULL);)
      {
        g_autoptr (TgFhirElement) link = new_element (&items, &item);

        tg_fhir_import_add_link (import, link);
      }
  if (!find_member (list, bundle, "entry", &array))
    return TRUE;
  /* Converters from XML write a lone entry without its array. */
  if (array.kind != TG_JSON_ARRAY)
    return read_entry (import, list, &array, error);
  for (tg_json_list_init_within (&items, list, &array); tg_json_list_next (&items, &item, NULL);)
    if (!read_entry (import, &items, &item, error))
      return FALSE;
  return TRUE;
}

static gboolean
read_resource (TgFhirImport *import, const TgJsonList *list, const TgJsonValue *resource,
               const char *full_url, GError **error)
{
  g_autoptr (TgFhirElement) element = NULL;
  TgJsonValue type;

  if (!find_member (list, resource, "resourceType", &type))
    {
      TgJsonValue inner;

      /* The entries of a Bundle, saved without it. */
      if (find_member (list, resource, "resource", &inner))
        return read_entry (import, list, resource, error);
    }
  else if (is_bundle (&type))
    return read_bundle (import, list, resource, error);
  if (resource->text.length > TG_MAX_LINE_BYTES)
    {
      g_autofree char *place = tg_phrase_new (N_ ("line %lu"), (gulong) resource->location.line);

      return tg_fail_in_file (error, TG_ERROR_LIMIT, import->input->path, place,
                              _ ("Check that this is the export you meant to open."),
                              _ ("A resource is too large."));
    }
  element = new_element (list, resource);
  return tg_fhir_import_add (import, &(TgFhirEntry){ element, full_url }, &resource->location,
                             error);
}

static gboolean
read_records (TgFhirImport *import, TgText text, GError **error)
{
  g_autoptr (GError) damage = NULL;
  TgJsonList records;
  TgJsonValue record;

  tg_json_list_init_records (&records, import->input->path, text);
  while (tg_json_list_next (&records, &record, &damage))
    if (!read_resource (import, &records, &record, NULL, error))
      return FALSE;
  if (damage == NULL)
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&damage));
  return FALSE;
}

static gboolean
read_json (const TgInput *input, TgSink *sink, GError **error)
{
  g_autofree char *encoding = NULL;
  g_autoptr (GBytes) bytes = tg_decode_text (input, NULL, &encoding, error);
  g_auto (TgFhirImport) import = { 0 };
  TgText text = { 0 };

  if (bytes == NULL)
    return FALSE;
  text.data = g_bytes_get_data (bytes, &text.length);
  tg_fhir_import_init (&import, input, sink, encoding, text.length);
  if (!read_records (&import, text, error))
    return FALSE;
  import.is_surveying = FALSE;
  return read_records (&import, text, error);
}

const TgReader tg_fhir_json_reader = { "fhir-json", recognize, read_json, tg_json_quote };
