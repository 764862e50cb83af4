/* The built-in layouts, on our own fixtures and on public files. */
#include "import/import-support.h"

#include "core/tg-json.h"
#include "store/tg-query.h"

static void
assert_events (const char *csv, const char *columns, const char *expected)
{
  g_autoptr (TgTrail) trail = import_read_text ("audit.csv", csv);

  g_assert_cmpuint (tg_trail_get_source (trail, 0)->rejected, ==, 0);
  assert_listing (import_list_events (trail, columns), expected);
}

static void
test_redcap_values (void)
{
  assert_events (
      "timestamp,username,action,details,record\n"
      "2024-03-01 10:02,crc,Update record 7 ,\"note = '', race(2) = unchecked\",7\n"
      "2024-03-01 10:02,crc,Update record 7,\"note = 'it''s, a = b'\",7\n"
      "2024-03-01 10:01,crc,Update record (API) 7,\"[instance = 2], dose = '5'\",7\n"
      "2024-03-01 10:00,crc,Create record 7,\"note = 'O'Neil, 'x'', race(2) = checked\",7\n",
      "subject,form_repeat,item,type,old_value,new_value,source_type",
      "7|-|note|ITEM_VALUE_ENTERED|-|O'Neil, 'x'|Create record\n"
      "7|-|race(2)|ITEM_VALUE_ENTERED|-|checked|Create record\n"
      "7|2|dose|ITEM_VALUE_ENTERED|-|5|Update record (API)\n"
      "7|-|note|ITEM_VALUE_MODIFIED|O'Neil, 'x'|it''s, a = b|Update record\n"
      "7|-|note|ITEM_VALUE_DELETED|it''s, a = b||Update record\n"
      "7|-|race(2)|ITEM_VALUE_MODIFIED|checked|unchecked|Update record\n");
}

static void
test_redcap_web (void)
{
  assert_events (
      "\xEF\xBB\xBF\"Time / Date\";Username;Action;\"List of Data Changes OR Fields Exported\";"
      "\"Reason for Data Change(s)\"\n"
      "2024-03-01 10:07;adm;Delete record 3;id = '3';Duplicate\n"
      "2024-03-01 10:06;adm;Assign user to role;user = 'cra', role = 'Monitor';\n"
      "2024-03-01 10:05;cra;Manage/Design;Open data query (Record: 3, Field: hr, Comment: "
      "\"High?\");\n"
      "2024-03-01 10:04;pi;E-signature 3;Action: Save e-signature Record: 3 Form: Vitals;\n"
      "2024-03-01 10:03;pi;Lock/Unlock Record 3;\"Action: Unlock instrument, Record: 3, Form: "
      "Vitals, Event: Week 1 (Arm 1: A)\";\n"
      "2024-03-01 10:02;crc;Updated Record (Auto calculation) 3 (Week 1 (Arm 1: A));bmi = '20';\n"
      "2024-03-01 10:01;[survey respondent];Update Response 3;pain = '4';\n",
      "type,subject,visit,form,item,new_value,reason,role,actor_type",
      "ITEM_VALUE_ENTERED|3|-|-|pain|4|-|Participant|-\n"
      "ITEM_VALUE_ENTERED|3|Week 1 (Arm 1: A)|-|bmi|20|-|-|SYSTEM\n"
      "DATA_UNLOCKED|3|Week 1 (Arm 1: A)|Vitals|-|-|-|-|-\n"
      "DATA_SIGNED|3|-|Vitals|-|-|-|-|-\n"
      "QUERY_CREATED|3|-|-|hr|-|High?|-|-\n"
      "ROLE_ASSIGNED|-|-|-|cra|Monitor|-|-|-\n"
      "RECORD_DELETED|3|-|-|-|-|Duplicate|-|-\n");
}

static void
test_redcap_doubts (void)
{
  g_autoptr (TgTrail) trail = import_read_text (
      "log.csv", "timestamp,username,action,details\n2024-03-01 10:00,a,Update record 1,x = 'cut\n"
                 "2024-03-01 10:01,a,Login,from the ward\n");
  g_autofree char *notes = import_list_notes (trail);

  assert_listing (import_list_events (trail, "system,type,details"),
                  "REDCap|OTHER|details: x = 'cut\n-|USER_LOGIN|details: from the ward\n");
  tg_assert_contains (notes, "Line 2 saves a record, but its details are not a list of fields");
}

static void
test_redcap_users (void)
{
  g_autoptr (TgTrail) trail = import_read_text (
      "rights.csv", "username,expiration,data_access_group,data_access_group_id,design,forms\n"
                    "crc,2025-01-31,north,4,0,\"a:1,b:0\"\n");

  g_assert_cmpstr (tg_dataset_get_role (tg_trail_get_dataset (trail, 0)), ==, "users");
  assert_listing (import_list_rows (trail, "rights", "user,site,authorized_to"),
                  "crc|north|2025-01-31\n");
}

#define RAVE_ROW(time, action, type)                                                               \
  "10,W,1001,SCR,VS,0,HR,0," action ",crc,CRC," type ",01 Mar 2024 " time "\n"

static void
test_rave (void)
{
  assert_events (
      "Site,Site Group,Subject,Folder,Form,Page Rpt Number,Field,Log#,Audit Action,Audit User,"
      "Audit Role,Audit ActionType,Audit Time (GMT)\n"                                 //
      RAVE_ROW ("10:00:00", "User entered 'O'Neil (1)'", "Entered")                    //
      RAVE_ROW ("10:01:00", "User opened query 'Sure?' (Site from CRA).", "QueryOpen") //
      RAVE_ROW ("10:02:00", "User entered '72' reason for change: Nurse's note",
                "EnteredWithChangeCode")                           //
      RAVE_ROW ("10:03:00", "User entered empty.", "EnteredEmpty") //
      RAVE_ROW ("10:04:00", "DataPoint Verified.", "")             //
      RAVE_ROW ("10:05:00", "Saisie masquée", "Entered"),
      "visit,item,type,old_value,new_value,reason,time_basis",
      "SCR|HR|ITEM_VALUE_ENTERED|-|O'Neil (1)|-|stated\n"
      "SCR|HR|QUERY_CREATED|-|-|Sure?|stated\n"
      "SCR|HR|ITEM_VALUE_MODIFIED|O'Neil (1)|72|Nurse's note|stated\n"
      "SCR|HR|ITEM_VALUE_DELETED|72||-|stated\n"
      "SCR|HR|DATA_VERIFIED|-|-|-|stated\n"
      "SCR|HR|OTHER|-|-|-|stated\n");
}

static void
test_odk (void)
{
  assert_events ("instance ID,event,node,start,end,old-value,new-value,user,change-reason\n"
                 "u:1,question,/data/hr,1709287200000,,,70,crc,\n"
                 "u:1,form resume,,1709287201000\n"
                 "u:1,question,/data/hr,1709287202000,,70,72,crc,\n"
                 "u:1,question,/data/bp,1709287203000,,,,crc,\n"
                 "u:1,change reason,,1709287204000,,,,crc,Typo\n"
                 "u:2,question,/data/hr,1709287205000,,60,,crc,\n",
                 "subject,item,type,reason",
                 "u:1|/data/hr|ITEM_VALUE_ENTERED|-\nu:1|-|FORM_OPENED|-\n"
                 "u:1|/data/hr|ITEM_VALUE_MODIFIED|Typo\nu:1|/data/bp|OTHER|-\n"
                 "u:1|-|OTHER|Typo\nu:2|/data/hr|ITEM_VALUE_DELETED|-\n");
}

static void
test_castor (void)
{
  assert_events (
      "event_id,triggered_on,event_type,user_id,user_name,user_email,user_role,object_id,event_"
      "data\n"
      "1,2024-03-01 10:00:00,field_result_updated,9,Coordinator,crc@site.example,CRC,o1,"
      "\"{\"\"record\"\":{\"\"id\"\":\"\"001\"\"},\"\"field_name\"\":\"\"hr\"\","
      "\"\"old_value\"\":70,\"\"new_value\"\":\"\"72\"\",\"\"unit\"\":\"\"bpm\"\"}\"\n"
      "2,2024-03-01 10:01:00,record_locked,9,Coordinator,crc@site.example,CRC,o2,not yet\n",
      "user_label,subject,item,type,old_value,new_value,details",
      "Coordinator|001|hr|ITEM_VALUE_MODIFIED|70|72|event_id: 1\nuser_id: 9\nunit: bpm\n"
      "Coordinator|-|-|DATA_LOCKED|-|-|event_id: 2\nuser_id: 9\nevent_data: not yet\n");
  assert_events (
      "[{\"datetime\":{\"date\":\"2024-07-01 12:00:00.000000\",\"timezone\":"
      "\"Europe/"
      "Amsterdam\"},\"event_type\":\"record_created\",\"user_id\":\"9\",\"user_role\":\"CRC\","
      "\"event_details\":{\"record_id\":\"002\"}}]",
      "timestamp,type,subject", "2024-07-01T10:00:00Z|SUBJECT_CREATED|002\n");
}

static void
test_viedoc (void)
{
  assert_events ("Site code,Subject Id,Event Id,Event name,Event date,Form Id,Item Id,Item value,"
                 "Edit reason,Edit by,Edit date/time (UTC)\n"
                 "SiteCode,SubjectId,EventId,EventName,EventDate,FormId,ItemId,ItemValue,"
                 "EditReason,EditBy,EditDateTime\n"
                 "10,10-01,V1,Start,2024-02-01,VS,HR,70,Initial data entry,crc,2024-03-01 10:00\n"
                 "10,10-01,V1,Start,2024-02-01,VS,HR,72,Transcription error,crc,2024-03-02 10:00\n",
                 "timestamp,time_basis,visit_label,type,old_value",
                 "2024-03-01T10:00:00Z|stated|Start|ITEM_VALUE_ENTERED|-\n"
                 "2024-03-02T10:00:00Z|stated|Start|ITEM_VALUE_MODIFIED|70\n");
  assert_events ("Area,Action,Identifier,Old Values,New Values,Reason,Date/time,User\n"
                 "Site,Update,10,Name: A,Name: B,Moved,2024-03-01 10:00:00,adm\n",
                 "system,type,reference,old_value,new_value,details",
                 "Viedoc|OTHER|10|Name: A|Name: B|Area: Site\n");
}

static void
test_event_schema (void)
{
  assert_events ("event_id,event_category,event_type,actor_type,actor_id,actor_role,study_id,"
                 "metadata_version_id,target_type,target_id,target_version,participant_id,"
                 "timestamp_utc,action,reason,source,outcome,hash\n"
                 "1,,FORM_SAVED,HUMAN,crc,CRC,S,v2,Form,VS,3,001,2024-03-01 10:00,UPDATE,,UI,"
                 "SUCCESS,\n"
                 "2,,AI_DRAFT_CREATED,AI_AGENT,bot,System,S,v2,ChangeSet,c9,,,2024-03-01 11:00,"
                 "CREATE,,,,\n",
                 "time_basis,type,source_type,user,role,actor_type,metadata_version,subject,form,"
                 "reference",
                 "stated|FORM_SAVED|UPDATE|crc|CRC|HUMAN|v2|001|VS|-\n"
                 "stated|AI_DRAFT_CREATED|CREATE|bot|System|AI_AGENT|v2|-|-|c9\n");
}

static void
test_common_headers (void)
{
  static const char *const headers[] = {
    "Audit Date/Time,Patient ID,Field Name,Previous Value,New Value,Changed By,Reason for Change",
    ("CHANGE_DATE,PATIENT_ID,ITEM_NAME,PREVIOUS_VALUE,CURRENT_VALUE,CHANGE_USER_NAME,"
     "REASON_FOR_CHANGE"),
    "Timestamp,Subject Number,FieldName,OldValue,NewValue,UserName,Reason",
    "Date/Time (local),Participant,Variable,Before,Value,Modified By,Justification",
    "Zeitpunkt,Patient,Feld,Alter Wert,Neuer Wert,Benutzer,Änderungsgrund",
  };

  for (gsize i = 0; i < G_N_ELEMENTS (headers); i++)
    {
      g_autofree char *csv =
          g_strconcat (headers[i], "\n2024-03-01 10:00,001,HR,NA,072,crc,Typo\n", NULL);

      assert_events (csv, "timestamp,subject,item,type,old_value,new_value,user,reason",
                     "2024-03-01T10:00:00Z|001|HR|ITEM_VALUE_MODIFIED|NA|072|crc|Typo\n");
    }
}

static TgTime
parse_fact_time (JsonObject *facts, const char *name)
{
  TgParsedTime parsed;

  g_assert_cmpint (
      tg_time_parse (tg_text (tg_json_get_string (facts, name)), TG_DATE_ORDER_UNKNOWN, &parsed),
      ==, TG_TIME_READ);
  return parsed.time;
}

static void
check_sample (JsonObject *sample, const char *path)
{
  JsonObject *facts = tg_json_get_object (sample, "facts");
  JsonArray *spots = tg_json_get_array (facts, "spot");
  g_autoptr (GBytes) bytes = import_load_sample (path);
  g_autoptr (TgTrail) trail = import_try_read (path, NULL, bytes, NULL, NULL);
  g_autofree char *values = import_list_events (trail, "item,old_value,new_value");
  TgSummary summary;

  tg_trail_summarize (trail, NULL, &summary);
  g_assert_cmpuint (tg_trail_get_source (trail, 0)->records, ==,
                    tg_json_get_int (facts, "rows", -1));
  g_assert_cmpuint (tg_trail_get_source (trail, 0)->rejected, ==, 0);
  g_assert_cmpuint (summary.users, ==, tg_json_get_int (facts, "distinct_users", 0));
  g_assert_cmpuint (summary.subjects, ==, tg_json_get_int (facts, "distinct_subjects", 0));
  g_assert_cmpint (summary.first, ==, parse_fact_time (facts, "first_timestamp"));
  g_assert_cmpint (summary.last, ==, parse_fact_time (facts, "last_timestamp"));
  for (guint i = 0; i < json_array_get_length (spots); i++)
    {
      JsonObject *spot = json_array_get_object_element (spots, i);
      const char *details = tg_json_get_string (spot, "details");
      g_auto (GStrv) pairs =
          g_regex_split_simple ("', (?=\\w+ = ')|'$", details != NULL ? details : "", 0, 0);
      g_autofree char *change =
          g_strjoin ("|", tg_json_get_string (spot, "node"), tg_json_get_string (spot, "old-value"),
                     tg_json_get_string (spot, "new-value"), NULL);

      if (details == NULL)
        tg_assert_contains (values, change);
      for (GStrv pair = pairs; *pair != NULL && **pair != '\0'; pair++)
        {
          g_auto (GStrv) parts = g_strsplit (*pair, " = '", 2);
          g_autofree char *entry = g_strconcat (parts[0], "|-|", parts[1], "\n", NULL);

          tg_assert_contains (values, entry);
        }
    }
}

static void
test_samples (void)
{
  import_check_samples ("odk/", check_sample);
  import_check_samples ("redcap/", check_sample);
}

int
main (int argc, char **argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/import/vendors/redcap/values", test_redcap_values);
  g_test_add_func ("/import/vendors/redcap/web", test_redcap_web);
  g_test_add_func ("/import/vendors/redcap/doubts", test_redcap_doubts);
  g_test_add_func ("/import/vendors/redcap/users", test_redcap_users);
  g_test_add_func ("/import/vendors/rave", test_rave);
  g_test_add_func ("/import/vendors/odk", test_odk);
  g_test_add_func ("/import/vendors/castor", test_castor);
  g_test_add_func ("/import/vendors/viedoc", test_viedoc);
  g_test_add_func ("/import/vendors/event-schema", test_event_schema);
  g_test_add_func ("/import/vendors/common-headers", test_common_headers);
  g_test_add_func ("/import/vendors/samples", test_samples);
  return g_test_run ();
}
