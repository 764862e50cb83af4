/* The queries and review states of InForm and Viedoc, and the envelopes of web services. */
#include "import/odm/odm-support.h"

/* clang-format off */

#define INFORM_NAMESPACE "xmlns:pf='http://www.phaseforward.com/InFormAdapter/ODM/Extensions/2.0'"
#define INFORM(form) \
  ODM_START ("FileType='Transactional' " INFORM_NAMESPACE) STUDY_START SUBJECT (FORM (form)) STUDY_END
#define INFORM_ITEM(body) GROUP ("<pf:InFormItemData InFormItemOID='A'>" body "</pf:InFormItemData>")
#define QUERY(status, user, day, text) \
  "<pf:Query OID='{7}' Text='Too high?'><pf:QueryStatus Status='" status "'><AuditRecord>" \
  STAMP (user, day) "<ReasonForChange>" text "</ReasonForChange></AuditRecord></pf:QueryStatus></pf:Query>"
#define FORM_STATUS(states, day) "<pf:FormStatus " states ">" AUDIT ("u", day) "</pf:FormStatus>"

static void
test_inform_queries (void)
{
  g_autoptr (TgTrail) trail = odm_read (INFORM (INFORM_ITEM (
    QUERY ("Candidate", "autoquery", "01", "") QUERY ("Open", "monitor", "02", "Please check")
    QUERY ("Answered", "nurse", "03", "Correct") QUERY ("Open", "monitor", "04", "Sure?")
    QUERY ("Escalated", "monitor", "05", "") QUERY ("Closed", "monitor", "06", ""))));

  assert_listing (import_list_events (trail, "type,source_type,item,reference,actor_type,reason"),
                  "QUERY_CREATED|Candidate|A|{7}|SYSTEM|Too high?\n"
                  "QUERY_UPDATED|Open|A|{7}|-|Please check\n"
                  "QUERY_RESPONDED|Answered|A|{7}|-|Correct\n"
                  "QUERY_REOPENED|Open|A|{7}|-|Sure?\n"
                  "QUERY_UPDATED|Escalated|A|{7}|-|-\n"
                  "QUERY_CLOSED|Closed|A|{7}|-|-\n");
}

static void
test_inform_states (void)
{
  g_autoptr (TgTrail) trail = odm_read (INFORM (
    INFORM_ITEM ("<pf:ItemStatus SourceVerified='Yes'>" AUDIT ("u", "01") "</pf:ItemStatus>")
    FORM_STATUS ("Frozen='Yes'", "02") FORM_STATUS ("Locked='No' SVReady='Yes'", "03")
    FORM_STATUS ("Frozen='Yes' Locked='No'", "04") "<pf:FormStatus Signed='Yes'/>"));

  assert_listing (import_list_events (trail, "type,item,source_type"),
                  "DATA_VERIFIED|A|ItemStatus SourceVerified=Yes\n"
                  "DATA_FROZEN|-|FormStatus Frozen=Yes\n"
                  "DATA_UNLOCKED|-|FormStatus Locked=No SVReady=Yes\n"
                  "OTHER|-|FormStatus Frozen=Yes Locked=No\n");
  assert_listing (import_list_rows (trail, "study-notes", "status"), "FormStatus Signed=Yes\n");
}

#define ONE_VALUE \
  ITEM ("ItemOID='A' Value='a &amp; b'", "<AuditRecord><UserRef UserOID='u'/>" \
        "<DateTimeStamp>2024-03-01T10:00:00.1234567+01:00</DateTimeStamp></AuditRecord>")
#define ENVELOPE(body) \
  "<s:Envelope xmlns:s='urn:soap'><s:Body><GetTransactionsResult xmlns='urn:service'>" body \
  "</GetTransactionsResult></s:Body></s:Envelope>"

static void
test_envelopes (void)
{
  g_autofree char *escaped = g_markup_printf_escaped (ENVELOPE ("%s"), INFORM (GROUP (ONE_VALUE)));
  const char *const files[] = {
    ENVELOPE ("<ResponseODM>" INFORM (GROUP (ONE_VALUE)) "</ResponseODM>"),
    ENVELOPE ("<ResponseODM FileOID='f'><ClinicalData xmlns='http://www.cdisc.org/ns/odm/v1.3'>"
              SUBJECT (FORM (GROUP (ONE_VALUE))) "</ClinicalData></ResponseODM>"),
    ENVELOPE ("<![CDATA[<?xml version='1.0'?>" INFORM (GROUP (ONE_VALUE)) "]]>"),
    escaped,
  };

  for (gsize i = 0; i < G_N_ELEMENTS (files); i++)
    {
      g_autoptr (GBytes) bytes = g_bytes_new (files[i], strlen (files[i]));
      g_autoptr (TgTrail) trail = odm_read (files[i]);

      assert_listing (import_list_events (trail, "timestamp,new_value"),
                      "2024-03-01T09:00:00.123456Z|a & b\n");
      assert_listing (import_quote (trail, 0, bytes), ONE_VALUE);
    }
}

#define FLAG(list, value) "<Flag><FlagValue CodeListOID='CL_" list "'>" value "</FlagValue></Flag>"
#define KEYS "<KeySet StudyOID='S' SubjectKey='1' StudyEventOID='V' FormOID='F' ItemGroupOID='G' ItemOID='A'/>"
#define ASSOCIATION(body) \
  "<Association StudyOID='S'>" KEYS KEYS "<Annotation SeqNum='3'>" body "</Annotation></Association>"
#define VIEDOC_AUDIT(day) "<v4:AuditRecord>" STAMP ("u", day) "</v4:AuditRecord>"
#define VIEDOC_QUERY(state, day, text) \
  ASSOCIATION ("<Comment>" text "</Comment>" FLAG ("ANNOTATION_TYPE", "Query") \
               FLAG ("QUERY_STATE", state) VIEDOC_AUDIT (day))
#define REVIEW(type, audit) \
  ASSOCIATION (FLAG ("ANNOTATION_TYPE", type) FLAG ("REVIEW_STATE", "Checked") audit "")

static void
test_viedoc (void)
{
  g_autoptr (TgTrail) trail = odm_read (
    ODM_START ("xmlns:v4='http://www.viedoc.net/ns/v4'") STUDY_START
    SUBJECT ("<SiteRef LocationOID='101'/>") "</ClinicalData>"
    VIEDOC_QUERY ("QueryRaised", "01", "Too high?") VIEDOC_QUERY ("QueryResolved", "02", "Correct")
    VIEDOC_QUERY ("QueryApproved", "03", "") REVIEW ("SDV", VIEDOC_AUDIT ("04"))
    REVIEW ("Lock", AUDIT ("u", "05")) REVIEW ("Coding", VIEDOC_AUDIT ("06"))
    REVIEW ("DMReview", "") "</ODM>");
  g_autofree char *notes = import_list_notes (trail);

  assert_listing (import_list_events (trail, "type,source_type,site,item,user,reference,reason"),
                  "QUERY_CREATED|QueryRaised|101|A|u|3|Too high?\n"
                  "QUERY_RESPONDED|QueryResolved|101|A|u|3|Correct\n"
                  "QUERY_CLOSED|QueryApproved|101|A|u|3|-\n"
                  "DATA_VERIFIED|SDV|101|A|u|-|-\n"
                  "DATA_LOCKED|Lock|101|A|u|-|-\n"
                  "OTHER|Coding|101|A|u|-|-\n");
  assert_listing (import_list_rows (trail, "study-notes", "item,status"), "A|DMReview; Checked\n");
  tg_assert_contains (notes, "Viedoc extensions");
}

static void
test_unaudited_vendor_query (void)
{
  g_autoptr (TgTrail) trail = odm_read (TRANSACTIONS (SUBJECT (FORM (GROUP (ITEM ("ItemOID='A'",
    "<v:Query xmlns:v='urn:vendor' QueryRepeatKey='7' Status='Open' Value='Missing'/>"))))));

  assert_listing (import_list_rows (trail, "study-notes", "item,id,status,text"), "A|7|Open|Missing\n");
}

/* clang-format on */

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/import/odm/queries/inform-queries", test_inform_queries);
  g_test_add_func ("/import/odm/queries/inform-states", test_inform_states);
  g_test_add_func ("/import/odm/queries/envelopes", test_envelopes);
  g_test_add_func ("/import/odm/queries/viedoc", test_viedoc);
  g_test_add_func ("/import/odm/queries/unaudited-vendor-query", test_unaudited_vendor_query);
  return g_test_run ();
}
