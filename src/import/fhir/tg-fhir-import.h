/* What the JSON and the XML reader do with the resources that they find. */
#pragma once

#include "import/fhir/tg-fhir-references.h"
#include "import/mapping/tg-vocabulary.h"
#include "import/tg-reader.h"

typedef struct
{
  const TgInput *input;
  TgSink *sink;
  TgVocabulary *vocabulary;
  TgFhirReferences *references;
  gboolean is_surveying; /* In the first of two passes, which stores nothing. */
  gsize text_length;
  guint64 n_events;
  TgDataset *others; /* Made when its first row is found, and owned by the sink. */
} TgFhirImport;

/* @text_length is that of the decoded text, in which locations count. */
void tg_fhir_import_init (TgFhirImport *self, const TgInput *input, TgSink *sink,
                          const char *encoding, gsize text_length);
void tg_fhir_import_clear (TgFhirImport *self);

/* Accounts for a resource other than a Bundle, or for a Bundle's entry that holds none. */
gboolean tg_fhir_import_add (TgFhirImport *self, const TgFhirEntry *entry,
                             const TgLocation *location, GError **error);

/* Tells the reviewer if this link of a Bundle shows it to be one page of several. */
void tg_fhir_import_add_link (TgFhirImport *self, const TgFhirElement *link);

/* Whether @pattern matches in @head, or close around any later "AuditEvent" of @input. */
gboolean tg_fhir_mentions_audit_event (const TgInput *input, const char *head, const char *pattern);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TgFhirImport, tg_fhir_import_clear)
