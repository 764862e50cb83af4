/* FHIR AuditEvent R4 and R5: alone, in a Bundle or, for JSON, as an array or NDJSON. */
#pragma once

#include "import/tg-reader.h"

extern const TgReader tg_fhir_json_reader;
extern const TgReader tg_fhir_xml_reader;
