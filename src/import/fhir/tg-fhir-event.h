/* Maps an AuditEvent to an event. */
#pragma once

#include "import/fhir/tg-fhir-import.h"

/* Gives the sink's present record its event. Fails only on an ambiguous date. */
gboolean tg_fhir_store_event (TgFhirImport *import, const TgFhirEntry *entry,
                              const TgLocation *location, GError **error);
