/* What Draft Plan proposes of items, people and zones, and what it leaves alone. */
#include "analysis/proposals/draft-support.h"
#include "analysis/proposals/tg-catalog.h"
#include "case/deliveries/tg-case-import.h"

/* Each of @entries is "FORM,ITEM,VALUE,USER,ROLE,SITE". */
static void
import_entries (const char *entries)
{
  g_auto (GStrv) lines = g_strsplit (entries, "\n", -1);
  g_autoptr (GString) csv =
      g_string_new ("timestamp,type,subject,form,item,new_value,user,role,site\n");

  for (guint i = 0; lines[i] != NULL; i++)
    g_string_append_printf (csv, "2024-03-01T09:00:00Z,ITEM_VALUE_ENTERED,S%u,%s\n", i, lines[i]);
  fixture_import_text ("trail.csv", csv->str);
}

static void
test_standard_names (void)
{
  import_entries (
      "AE,AESER,Y,,,\nAE,AEAWDAT,2024-02-01,,,\nAE,AETERM,Rash,,,\nIE,IE01,Y,,,\n"
      "IE,INCL02,Y,,,\nVISIT,VISIT.DTC,01 FEB 2024,,,\nRAND,ARMCD,A,,,\nVS,PULSE,70,,,\n"
      "LAB,DTC,2024-02-01,,,\nIES,X,1,,,\nPHARM,FARM,1,,,\nXY,DOV,maybe,,,");
  g_assert_cmpstr (draft_list (NULL, "items"), ==,
                   "critical=AE.AESER\ncritical=RAND.ARMCD\neligibility=IE.*\nblinded=RAND.ARMCD\n"
                   "visit_date=VISIT.DTC\nsae_flag=AE.AESER\nsae_aware_date=AE.AEAWDAT\n");
  tg_assert_contains (draft_get_sentences (), "AESER is a usual name for whether an adverse event");
  g_assert_cmpstr (draft_list (NULL, "forms"), ==, "measurements=LAB\nmeasurements=VS\n");

  g_assert_cmpstr (draft_list ("[items]\ncritical = *\neligibility = IE.I*\nblinded = ARMCD\n"
                               "visit_date = *DTC\nsae_flag = AESER\n",
                               "items"),
                   ==, "sae_aware_date=AE.AEAWDAT\n");
}

static void
test_default_is_kept (void)
{
  import_entries ("AE,AETERM,Rash,,,\nSAE,AE_DESC,Fall,,,");
  tg_assert_contains (draft_list (NULL, "items"), "ae_term=*.AETERM\nae_term=SAE.AE_DESC\n");
  tg_assert_contains (draft_get_sentences (), "No item looks like the visit date");
}

static void
test_design_labels (void)
{
  fixture_import_text (
      "design.xml",
      "<ODM xmlns='http://www.cdisc.org/ns/odm/v1.3' FileType='Snapshot' FileOID='1'><Study "
      "OID='S'>"
      "<MetaDataVersion OID='1' Name='1'>"
      "<FormDef OID='F1' Name='Inclusion criteria'><ItemGroupRef ItemGroupOID='G1'/></FormDef>"
      "<FormDef OID='F2' Name='Adverse events'><ItemGroupRef ItemGroupOID='G2'/></FormDef>"
      "<ItemGroupDef OID='G1' Name='G1'><ItemRef ItemOID='I1'/></ItemGroupDef>"
      "<ItemGroupDef OID='G2' Name='G2'><ItemRef ItemOID='I2'/></ItemGroupDef>"
      "<ItemDef OID='I1' Name='AGE'/><ItemDef OID='I2' Name='Q2'><Question>"
      "<TranslatedText>Was the event serious?</TranslatedText></Question></ItemDef>"
      "</MetaDataVersion></Study></ODM>");
  g_assert_cmpstr (draft_list (NULL, "items"), ==,
                   "critical=F2.I2\neligibility=F1.*\nsae_flag=F2.I2\n");
  tg_assert_contains (draft_get_sentences (), "“Was the event serious?” reads like");
}

static void
test_date_order (void)
{
  import_entries ("A,D1,02/03/2024,,,\nA,D2,25/03/2024,,,");
  g_assert_cmpstr (draft_list (NULL, "study"), ==, "date_order=dmy\n");
  import_entries ("A,D3,03/25/2024,,,");
  g_assert_cmpstr (draft_list (NULL, "study"), ==, "");
  tg_assert_contains (draft_get_sentences (), "nothing settles which");
}

static void
test_people (void)
{
  import_entries (
      "A,X,1,u1,Lead_CRA,\nA,X,1,u2,Medical Monitor,\nA,X,1,u3,PI,\nA,X,1,u4,Pharmacist,\n"
      "A,X,1,crc.12,,\nA,X,1,crc13,,\nA,X,1,pilot,,\nA,X,1,crc14,PI,\nA,X,1,u5,pi,");
  g_assert_cmpstr (draft_list (NULL, "roles"), ==,
                   "investigator=PI\nmonitor=Lead_CRA\nsafety=Medical Monitor\n");
  tg_assert_contains (draft_get_sentences (), "fit no class, and count as staff: Pharmacist.");
  tg_assert_contains (draft_get_sentences (), "no role, and count as staff: pilot.");
  g_assert_cmpstr (draft_list (NULL, "users"), ==, "coordinator=crc.12;crc13\n");
  g_assert_cmpstr (draft_list ("[roles]\nadmin = lead cra;P.I.\n", "roles"), ==,
                   "safety=Medical Monitor\n");
}

static void
test_staff_stay_staff (void)
{
  import_entries (
      "A,X,1,u1,Subject Matter Expert,\nA,X,1,u2,System Owner,\nA,X,1,u3,Study Subject,");
  g_assert_cmpstr (draft_list (NULL, "roles"), ==, "patient=Study Subject\n");
}

static void
test_role_by_deeds (void)
{
  g_autoptr (GString) csv = g_string_new ("timestamp,type,subject,role\n");

  for (guint i = 0; i < 20; i++)
    g_string_append_printf (
        csv, "2024-03-01T09:00:00Z,DATA_VERIFIED,S%u,R1\n2024-03-01T09:00:00Z,%s,S%u,R2\n", i,
        i > 0 ? "DATA_SIGNED" : "USER_LOGIN", i);
  fixture_import_text ("trail.csv", csv->str);
  g_assert_cmpstr (draft_list (NULL, "roles"), ==, "monitor=R1\n");
}

static void
test_zones (void)
{
  import_entries ("A,X,1,,,1\nA,X,1,,,2\nA,X,1,,,3\nA,X,1,,,4\nA,X,1,,,5\nA,X,1,,,6\nA,X,1,,,7");
  fixture_import_text (
      "sites.csv",
      "site,name,country,timezone\n1,One,JPN,\n2,Two,Germany,\n"
      "3,Denver Clinic,US,\n4,Medical Center,USA,\n5,Five,FR,Europe/Paris\n6,Six,UK,\n");
  fixture_import_text ("dm.csv", "USUBJID,SITEID,COUNTRY\nS6,7,POL\n");
  g_assert_cmpstr (
      draft_list (NULL, "zones"), ==,
      "1=Asia/Tokyo\n2=Europe/Berlin\n3=America/Denver\n6=Europe/London\n7=Europe/Warsaw\n");
  tg_assert_contains (draft_get_sentences (), "several time zones: Medical Center.");
  g_assert_cmpstr (draft_list ("[zones]\n* = UTC\n", "zones"), ==, "");
}

static void
test_warnings (void)
{
  g_autoptr (TgPlan) plan =
      tg_plan_parse ("[items]\ncritical = VS.*;PULSE;VS.PULS\n[roles]\nmonitor = cra\n[zones]\n* = "
                     "UTC\n1 = UTC\n2 = UTC\n",
                     "", NULL);
  g_autoptr (TgSnapshot) snapshot = NULL;
  g_autoptr (TgCatalog) catalog = NULL;
  g_auto (GStrv) warnings = NULL;

  import_entries ("VS,PULSE,70,u1,CRA,1");
  snapshot = fixture_snapshot ();
  catalog = tg_catalog_new (tg_snapshot_get_trail (snapshot));
  warnings = tg_catalog_dup_warnings (catalog, plan);
  g_assert_cmpstrv (
      warnings, ((const char *[]){ "Critical items: nothing in this study matches “VS.PULS”.",
                                   "Site time zones: nothing in this study matches “2”.", NULL }));
}

static gboolean
import_shared (const char *name)
{
  g_autofree char *path = tg_test_shared_path (name);
  g_autofree char *folder = tg_test_scratch_path (CASE_NAME);

  if (path != NULL)
    tg_case_unref (
        tg_case_import_into (folder, (const char *[]){ path, NULL }, NULL, NULL, NULL, NULL));
  return path != NULL;
}

static void
test_shared_study (void)
{
  if (!import_shared ("study/package/events.csv"))
    return;
  g_assert_cmpstr (draft_list (NULL, "items"), ==,
                   "critical=EFF.*\ncritical=AE.AESER\neligibility=IE.*\nvisit_date=SV.VISDAT\n"
                   "sae_flag=AE.AESER\nsae_aware_date=AE.AEAWDAT\n");
  tg_assert_contains (draft_list (NULL, "schedule"), "SCREEN=0;0\nW02=14;");
}

static void
test_openclinica (void)
{
  if (import_shared ("samples/odm/openclinica/juno_demo_full.xml"))
    tg_assert_contains (draft_list (NULL, "items"), "\neligibility=F_INCLUSIONEXC_V10.*\n");
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/plan/draft/standard-names", test_standard_names);
  g_test_add_func ("/plan/draft/default-is-kept", test_default_is_kept);
  g_test_add_func ("/plan/draft/design-labels", test_design_labels);
  g_test_add_func ("/plan/draft/date-order", test_date_order);
  g_test_add_func ("/plan/draft/people", test_people);
  g_test_add_func ("/plan/draft/staff-stay-staff", test_staff_stay_staff);
  g_test_add_func ("/plan/draft/role-by-deeds", test_role_by_deeds);
  g_test_add_func ("/plan/draft/zones", test_zones);
  g_test_add_func ("/plan/draft/warnings", test_warnings);
  g_test_add_func ("/plan/draft/shared-study", test_shared_study);
  g_test_add_func ("/plan/draft/openclinica", test_openclinica);
  return g_test_run ();
}
