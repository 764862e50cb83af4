/* Who did what an AuditEvent records. */
#pragma once

#include "import/fhir/tg-fhir-import.h"

/* Sets the user, role, actor type and device among the texts of an event. */
void tg_fhir_read_agents (TgFhirImport *import, const TgFhirEntry *entry, TgText *text);
