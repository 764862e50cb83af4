/* Follows "Resolving references in Bundles" of the FHIR specification. A key is short, "Patient/7"
 * or an identifier's value, unless the file uses it under two servers or systems. */
#include "import/fhir/tg-fhir-references.h"

#include <string.h>

#define BY_IDENTIFIER "identifier="

/* What is kept of a resource. */
typedef struct
{
  const char *type, *id, *server, *name;
  const char *patient; /* A literal reference. */
} Resource;

/* A literal reference in the form of a RESTful address, without its version. */
typedef struct
{
  const char *server; /* With its last slash; NULL if it is relative. */
  const char *type, *id;
} Address;

struct _TgFhirReferences
{
  GStringChunk *strings;
  GPtrArray *resources;
  GHashTable *by_url;        /* By fullUrl, and by type and id. NULL where two differ. */
  GHashTable *by_identifier; /* By "system|value", and by the value alone. Likewise. */
  GHashTable *qualifiers;    /* The one server or system of a short key, or NULL for several. */
  gboolean has_clashed;
};

TgFhirReferences *
tg_fhir_references_new (void)
{
  TgFhirReferences *self = g_new0 (TgFhirReferences, 1);

  self->strings = g_string_chunk_new (4096);
  self->resources = g_ptr_array_new_with_free_func (g_free);
  self->by_url = g_hash_table_new (g_str_hash, g_str_equal);
  self->by_identifier = g_hash_table_new (g_str_hash, g_str_equal);
  self->qualifiers = g_hash_table_new (g_str_hash, g_str_equal);
  return self;
}

void
tg_fhir_references_free (TgFhirReferences *self)
{
  g_hash_table_unref (self->qualifiers);
  g_hash_table_unref (self->by_identifier);
  g_hash_table_unref (self->by_url);
  g_ptr_array_unref (self->resources);
  g_string_chunk_free (self->strings);
  g_free (self);
}

/* Takes @text. Equal texts become one pointer. */
static const char *
keep (TgFhirReferences *self, char *text)
{
  g_autofree char *owned = text;

  return owned != NULL ? g_string_chunk_insert_const (self->strings, owned) : NULL;
}

static const char *
join (TgFhirReferences *self, const char *first, const char *separator, const char *second)
{
  return keep (self, g_strconcat (first != NULL ? first : "", separator, second, NULL));
}

static const char *
find_segment_start (const char *text, const char *end)
{
  while (end > text && end[-1] != '/')
    end--;
  return end;
}

/* All NULL for any other text. */
static Address
parse_address (TgFhirReferences *self, const char *text)
{
  const char *history = text != NULL ? strstr (text, "/_history/") : NULL;
  const char *end, *id, *type;

  if (text == NULL || strchr (text, '?') != NULL)
    return (Address){ 0 };
  end = history != NULL ? history : text + strlen (text);
  id = find_segment_start (text, end);
  type = id > text ? find_segment_start (text, id - 1) : id;
  if (type == id || id == end || !g_ascii_isupper (*type))
    return (Address){ 0 };
  return (Address){ type > text + 1 ? keep (self, g_strndup (text, (gsize) (type - text))) : NULL,
                    keep (self, g_strndup (type, (gsize) (id - 1 - type))),
                    keep (self, g_strndup (id, (gsize) (end - id))) };
}

static char *
dup_name (const TgFhirElement *resource)
{
  const TgFhirElement *name = tg_fhir_element_find (resource, "name");
  const char *whole = tg_fhir_element_get (resource, "name|name.text|displayName|deviceName.name");
  const char *family = tg_fhir_element_get (name, "family|value");
  GString *text = g_string_new (whole);

  TG_FHIR_FOR_EACH (given, whole == NULL ? name : NULL, "given")
    {
      if (given->value != NULL)
        g_string_append_printf (text, "%s%s", text->len > 0 ? " " : "", given->value);
    }
  if (whole == NULL && family != NULL)
    g_string_append_printf (text, "%s%s", text->len > 0 ? " " : "", family);
  return g_string_free (text, text->len == 0);
}

/* Two versions of one resource do not clash. */
static void
index_resource (GHashTable *index, const char *key, Resource *resource)
{
  const Resource *known = g_hash_table_lookup (index, key);
  const gboolean is_same = known != NULL && known->type == resource->type
                           && known->id == resource->id && known->server == resource->server;

  g_hash_table_insert (index, (gpointer) key,
                       is_same || !g_hash_table_contains (index, key) ? resource : NULL);
}

/* One server is often written with and without TLS. */
static void
add_qualifier (TgFhirReferences *self, const char *key, const char *qualifier)
{
  const char *scheme_end = qualifier != NULL ? strstr (qualifier, "://") : NULL;
  const char *bare = keep (self, g_strdup (scheme_end != NULL ? scheme_end : qualifier));
  gpointer known;

  if (bare == NULL)
    return;
  if (g_hash_table_lookup_extended (self->qualifiers, key, NULL, &known) && known != bare)
    bare = NULL;
  g_hash_table_insert (self->qualifiers, (gpointer) key, (gpointer) bare);
}

static void
survey_references (TgFhirReferences *self, const TgFhirElement *element, const char *server)
{
  for (const TgFhirElement *child = element->first_child; child != NULL; child = child->next)
    {
      const Address to =
          parse_address (self, g_str_equal (child->name, "reference") ? child->value : NULL);
      const char *value =
          g_str_equal (child->name, "identifier") ? tg_fhir_element_get (child, "value") : NULL;

      if (to.type != NULL)
        add_qualifier (self, join (self, to.type, "/", to.id),
                       to.server != NULL ? to.server : server);
      if (value != NULL)
        add_qualifier (self, keep (self, g_strdup (value)), tg_fhir_element_get (child, "system"));
      survey_references (self, child, server);
    }
}

/* One that is yet to be created has no id, so the end of its fullUrl stands in. */
static const char *
find_id (const TgFhirEntry *entry, const Address *address)
{
  const char *id = tg_fhir_element_get (entry->resource, "id");
  const char *colon = entry->full_url != NULL ? strrchr (entry->full_url, ':') : NULL;

  if (id != NULL || address->id != NULL)
    return id != NULL ? id : address->id;
  return colon != NULL ? colon + 1 : entry->full_url;
}

void
tg_fhir_references_survey (TgFhirReferences *self, const TgFhirEntry *entry)
{
  const TgFhirElement *element = entry->resource;
  const char *type = tg_fhir_element_get (element, "resourceType");
  const Address address = parse_address (self, entry->full_url);
  const char *id = find_id (entry, &address);
  Resource *resource;

  if (g_strcmp0 (type, "AuditEvent") == 0)
    survey_references (self, element, address.server);
  if (type == NULL || id == NULL || (g_str_equal (type, "AuditEvent") && address.id != NULL))
    return;
  resource = g_new (Resource, 1);
  *resource = (Resource){
    keep (self, g_strdup (type)), keep (self, g_strdup (id)), address.server,
    keep (self, dup_name (element)),
    keep (self, g_strdup (tg_fhir_element_get (element, "subject.reference|patient.reference")))
  };
  g_ptr_array_add (self->resources, resource);
  if (entry->full_url != NULL)
    index_resource (self->by_url, keep (self, g_strdup (entry->full_url)), resource);
  index_resource (self->by_url, join (self, type, "/", id), resource);
  add_qualifier (self, join (self, type, "/", id), address.server);
  TG_FHIR_FOR_EACH (identifier, element, "identifier")
    {
      const char *value = tg_fhir_element_get (identifier, "value");

      if (value == NULL)
        continue;
      index_resource (self->by_identifier,
                      join (self, tg_fhir_element_get (identifier, "system"), "|", value),
                      resource);
      index_resource (self->by_identifier, keep (self, g_strdup (value)), resource);
    }
}

static const char *
qualify (TgFhirReferences *self, const char *qualifier, const char *separator, const char *key)
{
  gpointer only;

  if (qualifier == NULL || !g_hash_table_lookup_extended (self->qualifiers, key, NULL, &only)
      || only != NULL)
    return key;
  self->has_clashed = TRUE;
  return join (self, qualifier, separator, key);
}

static TgFhirTarget
describe (TgFhirReferences *self, const Resource *resource)
{
  const char *short_key = join (self, resource->type, "/", resource->id);
  const char *key = qualify (self, resource->server, "", short_key);

  return (TgFhirTarget){ key, resource->type, key == short_key ? resource->id : key, resource->name,
                         NULL };
}

/* The resource in the file, or else as much as the address tells. */
static Resource
find_literal (TgFhirReferences *self, const char *server, const char *text)
{
  const Address to = parse_address (self, text);
  const char *relative = to.type != NULL ? join (self, to.type, "/", to.id) : NULL;
  const Resource *found = g_hash_table_lookup (self->by_url, text);

  server = to.server != NULL ? to.server : server;
  if (relative != NULL)
    found = g_hash_table_lookup (self->by_url, join (self, server, "", relative));
  if (found == NULL && relative != NULL)
    {
      found = g_hash_table_lookup (self->by_url, relative);
      found = found != NULL && found->server == NULL ? found : NULL;
    }
  return found != NULL ? *found : (Resource){ to.type, to.id, server, NULL, NULL };
}

static const char *
find_patient (TgFhirReferences *self, const char *server, const char *text)
{
  const Resource patient = text != NULL ? find_literal (self, server, text) : (Resource){ 0 };

  return g_strcmp0 (patient.type, "Patient") == 0 ? describe (self, &patient).key : NULL;
}

static TgFhirTarget
describe_with_patient (TgFhirReferences *self, const Resource *resource)
{
  TgFhirTarget target = describe (self, resource);

  target.patient = find_patient (self, resource->server, resource->patient);
  return target;
}

static TgFhirTarget
resolve_identifier (TgFhirReferences *self, const char *system, const char *value, const char *type)
{
  const Resource *found =
      value != NULL ? g_hash_table_lookup (self->by_identifier,
                                           system != NULL ? join (self, system, "|", value) : value)
                    : NULL;
  const char *key = value != NULL ? qualify (self, system, "|", value) : NULL;

  if (found != NULL && (type == NULL || g_str_equal (type, found->type)))
    return describe_with_patient (self, found);
  return (TgFhirTarget){ .key = key, .type = type, .id = key };
}

TgFhirTarget
tg_fhir_references_identify (TgFhirReferences *self, const TgFhirElement *identifier,
                             const char *type)
{
  return resolve_identifier (self, tg_fhir_element_get (identifier, "system"),
                             tg_fhir_element_get (identifier, "value"), type);
}

/* "Patient?identifier=system|value", as a transaction may have it. */
static TgFhirTarget
resolve_conditional (TgFhirReferences *self, const char *text)
{
  const char *query = strchr (text, '?');
  const char *type = find_segment_start (text, query);
  const char *token = g_str_has_prefix (query + 1, BY_IDENTIFIER) && strchr (query, '&') == NULL
                          ? keep (self, g_uri_unescape_string (query + sizeof BY_IDENTIFIER, NULL))
                          : NULL;
  const char *bar = token != NULL ? strchr (token, '|') : NULL;

  if (token == NULL || !g_ascii_isupper (*type) || (bar != NULL ? bar[1] : *token) == '\0')
    return (TgFhirTarget){ .key = text };
  return resolve_identifier (
      self,
      bar != NULL && bar > token ? keep (self, g_strndup (token, (gsize) (bar - token))) : NULL,
      bar != NULL ? bar + 1 : token, keep (self, g_strndup (type, (gsize) (query - type))));
}

/* Its id is unique only within its container, and so is no key. */
static TgFhirTarget
resolve_contained (TgFhirReferences *self, const TgFhirEntry *entry, const char *id)
{
  TG_FHIR_FOR_EACH (contained, entry->resource, "contained")
    {
      const char *patient = tg_fhir_element_get (contained, "subject.reference|patient.reference");
      TgFhirTarget target;

      if (g_strcmp0 (tg_fhir_element_get (contained, "id"), id) != 0)
        continue;
      target = tg_fhir_references_identify (self, tg_fhir_element_find (contained, "identifier"),
                                            tg_fhir_element_get (contained, "resourceType"));
      if (target.name == NULL)
        target.name = keep (self, dup_name (contained));
      if (target.patient == NULL)
        target.patient = find_patient (self, parse_address (self, entry->full_url).server, patient);
      return target;
    }
  return (TgFhirTarget){ 0 };
}

static TgFhirTarget
resolve_literal (TgFhirReferences *self, const TgFhirEntry *entry, const char *text)
{
  Resource found;

  if (text[0] == '#')
    return resolve_contained (self, entry, text + 1);
  if (strchr (text, '?') != NULL)
    return resolve_conditional (self, text);
  found = find_literal (self, parse_address (self, entry->full_url).server, text);
  return found.type != NULL ? describe_with_patient (self, &found) : (TgFhirTarget){ .key = text };
}

TgFhirTarget
tg_fhir_references_resolve (TgFhirReferences *self, const TgFhirEntry *entry,
                            const TgFhirElement *reference)
{
  const char *literal = tg_fhir_element_get (reference, "reference");
  const char *stated = tg_fhir_element_get (reference, "type");
  const char *type = stated != NULL ? find_segment_start (stated, stated + strlen (stated)) : NULL;
  const char *display = tg_fhir_element_get (reference, "display");
  const TgFhirElement *identifier = tg_fhir_element_find (reference, "identifier");
  TgFhirTarget target =
      literal != NULL ? resolve_literal (self, entry, literal) : (TgFhirTarget){ 0 };

  if (target.type != NULL)
    type = target.type;

  /* An identifier says more than an address that leads nowhere. */
  if (target.id == NULL && tg_fhir_element_get (identifier, "value") != NULL)
    target = tg_fhir_references_identify (self, identifier, type);
  if (target.type == NULL)
    target.type = type;
  if (target.id == NULL)
    target.id = target.key;
  if (display != NULL)
    target.name = display;
  return target;
}

gboolean
tg_fhir_references_have_clashed (const TgFhirReferences *self)
{
  return self->has_clashed;
}
