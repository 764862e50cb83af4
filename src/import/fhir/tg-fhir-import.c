/* An AuditEvent is one event. Any other resource is a row that names it, so that counts add up. */
#include "import/fhir/tg-fhir-import.h"

#include "core/tg-i18n.h"
#include "core/tg-system.h"
#include "import/fhir/tg-fhir-event.h"

#define MENTION "AuditEvent"
#define MENTION_CONTEXT_BYTES ((gsize) 64)

void
tg_fhir_import_init (TgFhirImport *self, const TgInput *input, TgSink *sink, const char *encoding,
                     gsize text_length)
{
  *self = (TgFhirImport){ .input = input,
                          .sink = sink,
                          .vocabulary = tg_vocabulary_new ("fhir"),
                          .references = tg_fhir_references_new (),
                          .is_surveying = TRUE,
                          .text_length = text_length };
  tg_source_set_property (tg_sink_get_source (sink), "encoding", encoding);
}

void
tg_fhir_import_clear (TgFhirImport *self)
{
  g_clear_pointer (&self->vocabulary, tg_vocabulary_free);
  g_clear_pointer (&self->references, tg_fhir_references_free);
}

static void
add_other (TgFhirImport *self, const TgFhirElement *resource)
{
  const TgText cells[] = {
    tg_text (tg_fhir_element_get (resource, "resourceType")),
    tg_text (tg_fhir_element_get (resource, "id|fullUrl|request.url")),
    tg_text (tg_fhir_element_get (resource, "request.method")),
  };

  if (self->others == NULL)
    {
      g_autofree char *stem = tg_input_dup_stem (self->input);
      g_autofree char *name = g_strconcat (stem, "-resources", NULL);

      self->others = tg_sink_add_dataset (self->sink, name, _ ("Other FHIR resources"), NULL);
      tg_dataset_add_column (self->others, &(TgDatasetColumn){ .name = "resource_type" });
      tg_dataset_add_column (self->others, &(TgDatasetColumn){ .name = "id" });
      tg_dataset_add_column (self->others, &(TgDatasetColumn){ .name = "request" });
      tg_sink_note (self->sink, N_ ("What is not an AuditEvent is listed in the dataset %s."),
                    tg_dataset_get_name (self->others));
    }
  tg_sink_add_row (self->sink, self->others, cells);
}

gboolean
tg_fhir_import_add (TgFhirImport *self, const TgFhirEntry *entry, const TgLocation *location,
                    GError **error)
{
  const TgFhirElement *resource = entry->resource;
  const char *type = tg_fhir_element_get (resource, "resourceType");
  g_autofree char *folded_type = tg_text_fold_name (type != NULL ? type : "");
  const double fraction = (double) location->offset / (double) self->text_length;
  const guint64 position = (guint64) (fraction * (double) g_bytes_get_size (self->input->bytes));

  if (self->is_surveying)
    {
      tg_fhir_references_survey (self->references, entry);
      return tg_sink_pulse (self->sink, error);
    }
  if (!tg_sink_begin_record (self->sink, location, position, error))
    return FALSE;
  if (type == NULL && tg_fhir_element_get (resource, "fullUrl|request.url|response.status") == NULL)
    tg_sink_reject (self->sink, N_ ("This is not a FHIR resource: it has no resourceType."));
  else if (!g_str_equal (folded_type, "auditevent"))
    add_other (self, resource);
  else if (tg_fhir_element_find (resource, "event") != NULL)
    tg_sink_reject (self->sink, N_ ("This AuditEvent is of FHIR DSTU2. Ask for R4 or R5."));
  else
    return tg_fhir_store_event (self, entry, location, error);
  return TRUE;
}

void
tg_fhir_import_add_link (TgFhirImport *self, const TgFhirElement *link)
{
  if (!self->is_surveying && g_strcmp0 (tg_fhir_element_get (link, "relation"), "next") == 0)
    tg_sink_note (self->sink,
                  N_ ("This Bundle is one page of a longer result. Check that the pages after it "
                      "were delivered too."));
}

gboolean
tg_fhir_mentions_audit_event (const TgInput *input, const char *head, const char *pattern)
{
  g_autoptr (GRegex) regex = g_regex_new (pattern, G_REGEX_RAW, 0, NULL);
  gsize size = 0;
  const char *data = g_bytes_get_data (input->bytes, &size);

  if (g_regex_match (regex, head, 0, NULL))
    return TRUE;
  for (const char *at = tg_bytes_find (data, size, MENTION, strlen (MENTION)); at != NULL;
       at = tg_bytes_find (at + 1, size - (gsize) (at + 1 - data), MENTION, strlen (MENTION)))
    {
      const char *start = at - MIN (MENTION_CONTEXT_BYTES, (gsize) (at - data));
      const gsize length = MIN (2 * MENTION_CONTEXT_BYTES, size - (gsize) (start - data));

      if (g_regex_match_full (regex, start, (gssize) length, 0, 0, NULL, NULL))
        return TRUE;
    }
  return FALSE;
}
