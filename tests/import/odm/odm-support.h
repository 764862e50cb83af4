/* Pieces of ODM, from which tests build their files. */
#pragma once

#include "import/import-support.h"
#include "import/odm/tg-odm-reader.h"

#define ODM_START(attributes) "<ODM xmlns='http://www.cdisc.org/ns/odm/v1.3' " attributes ">"
#define STUDY_START "<ClinicalData StudyOID='S' MetaDataVersionOID='1'>"
#define STUDY_END "</ClinicalData></ODM>"
#define TRANSACTIONS(body) ODM_START ("FileType='Transactional'") STUDY_START body STUDY_END
#define GROUP(items) "<ItemGroupData ItemGroupOID='G'>" items "</ItemGroupData>"
#define VISIT(forms) "<StudyEventData StudyEventOID='V'>" forms "</StudyEventData>"
#define FORM(body) VISIT ("<FormData FormOID='F'>" body "</FormData>")
#define SUBJECT(body) "<SubjectData SubjectKey='1'>" body "</SubjectData>"
#define STAMP(user, day)                                                                           \
  "<UserRef UserOID='" user "'/><DateTimeStamp>2024-03-" day "T10:00:00Z</DateTimeStamp>"
#define AUDIT(user, day) "<AuditRecord>" STAMP (user, day) "</AuditRecord>"
#define ITEM(attributes, body) "<ItemData " attributes ">" body "</ItemData>"

#define odm_try_read(base, bytes, options, error)                                                  \
  import_try_read ("study.xml", base, bytes, options, error)
#define odm_read(xml) import_read_text ("study.xml", xml)
