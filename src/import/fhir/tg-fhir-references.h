/* What the references of one file point at. A resource may follow those that refer to it, so the
 * whole file is surveyed before any is resolved. */
#pragma once

#include "import/fhir/tg-fhir-element.h"

typedef struct _TgFhirReferences TgFhirReferences;

/* Any member may be NULL. */
typedef struct
{
  const char *key; /* "Patient/7"; for what has no id, its identifier or name. */
  const char *type;
  const char *id;
  const char *name;
  const char *patient; /* The key of the patient that the resource is about. */
} TgFhirTarget;

/* A resource, with the fullUrl of its entry or NULL. */
typedef struct
{
  const TgFhirElement *resource;
  const char *full_url;
} TgFhirEntry;

TgFhirReferences *tg_fhir_references_new (void);
void tg_fhir_references_free (TgFhirReferences *self);

void tg_fhir_references_survey (TgFhirReferences *self, const TgFhirEntry *entry);

/* Resolves a Reference (may be NULL) that stands in @entry. The texts last as long as both. */
TgFhirTarget tg_fhir_references_resolve (TgFhirReferences *self, const TgFhirEntry *entry,
                                         const TgFhirElement *reference);

/* The same for a bare Identifier, which STU3 has in place of a Reference. */
TgFhirTarget tg_fhir_references_identify (TgFhirReferences *self, const TgFhirElement *identifier,
                                          const char *type);

/* Whether some key has kept its server or system, because the file has it under two. */
gboolean tg_fhir_references_have_clashed (const TgFhirReferences *self);
