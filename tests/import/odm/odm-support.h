/* Reads ODM into a trail, and lists the result as text that a test can compare. */
#pragma once

#include "import/odm/tg-odm-reader.h"
#include "support/tg-test.h"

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

/* Reads "study.xml" on top of @base, which may be NULL, and checks the file's account. */
TgTrail *odm_try_read (const TgTrail *base, GBytes *bytes, const TgImportOptions *options,
                       GError **error);
TgTrail *odm_read (const char *xml);

char *odm_quote (const TgTrail *trail, TgRow row, GBytes *bytes);

/* A line for each event, in time order, of the comma-separated @columns joined by "|". */
char *odm_list_events (const TgTrail *trail, const char *columns);
char *odm_list_rows (const TgTrail *trail, const char *dataset, const char *columns);
char *odm_list_notes (const TgTrail *trail);

#define assert_listing(listing, expected)                                                          \
  G_STMT_START                                                                                     \
  {                                                                                                \
    g_autofree char *actual = (listing);                                                           \
    g_assert_cmpstr (actual, ==, (expected));                                                      \
  }                                                                                                \
  G_STMT_END
