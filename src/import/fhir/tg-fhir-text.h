/* A resource as text: once for its id, and once for people. Both leave out the narrative. */
#pragma once

#include "import/fhir/tg-fhir-element.h"

/* The same for JSON and XML, in any layout and order of members. It never changes. */
char *tg_fhir_dup_identity (const TgFhirElement *resource);

/* Lines such as "agent 2 network address: 10.0.0.7". */
char *tg_fhir_dup_details (const TgFhirElement *resource);
