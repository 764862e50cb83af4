library_sources += files(
  'tg-fhir-agent.c',
  'tg-fhir-element.c',
  'tg-fhir-event.c',
  'tg-fhir-import.c',
  'tg-fhir-json-reader.c',
  'tg-fhir-references.c',
  'tg-fhir-text.c',
  'tg-fhir-xml-reader.c',
)
