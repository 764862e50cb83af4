/* The sample study's design and site entries as transactional ODM 1.3.2. */
#include "sample/tg-sample-private.h"

#define VERSION "1"

static void
append_group (GString *out, const TgSampleForm *form)
{
  g_string_append_printf (out, "      <ItemGroupDef OID=\"%s\" Name=\"%s\" Repeating=\"No\">\n",
                          form->key, form->label);
  for (const TgSampleItem *item = form->items; item->key != NULL; item++)
    g_string_append_printf (out, "        <ItemRef ItemOID=\"%s\" Mandatory=\"Yes\"/>\n",
                            item->key);
  g_string_append (out, "      </ItemGroupDef>\n");
}

static void
append_item (GString *out, const TgSampleItem *item)
{
  const char *type = item->kind == TG_SAMPLE_NUMBER || item->kind == TG_SAMPLE_SCORE ? "integer"
                     : item->kind == TG_SAMPLE_DATE                                  ? "date"
                                                                                     : "text";

  g_string_append_printf (
      out,
      "      <ItemDef OID=\"%s\" Name=\"%s\" DataType=\"%s\">\n"
      "        <Question><TranslatedText>%s</TranslatedText></Question>\n"
      "%s      </ItemDef>\n",
      item->key, item->key, type, item->label,
      item->kind == TG_SAMPLE_YES_NO ? "        <CodeListRef CodeListOID=\"YN\"/>\n" : "");
}

static void
append_schedule (GString *out)
{
  g_string_append (out, "      <Protocol>\n");
  for (guint i = 0; i < TG_SAMPLE_N_VISITS; i++)
    g_string_append_printf (
        out, "        <StudyEventRef StudyEventOID=\"%s\" OrderNumber=\"%u\" Mandatory=\"Yes\"/>\n",
        tg_sample_visits[i].key, i + 1);
  g_string_append (out, "      </Protocol>\n");

  for (guint i = 0; i < TG_SAMPLE_N_VISITS; i++)
    {
      g_string_append_printf (
          out, "      <StudyEventDef OID=\"%s\" Name=\"%s\" Repeating=\"No\" Type=\"Scheduled\">\n",
          tg_sample_visits[i].key, tg_sample_visits[i].label);
      for (guint form = 0; form < TG_SAMPLE_N_FORMS; form++)
        if (i == 0 || !tg_sample_forms[form].is_daily)
          g_string_append_printf (out, "        <FormRef FormOID=\"%s\" Mandatory=\"No\"/>\n",
                                  tg_sample_forms[form].key);
      g_string_append (out, "      </StudyEventDef>\n");
    }
}

static void
append_answers (GString *out, guint count)
{
  static const char *const answers[] = { "Yes", "No", "Unknown" };

  g_string_append (out, "      <CodeList OID=\"YN\" Name=\"Yes or no\" DataType=\"text\">\n");
  for (guint i = 0; i < count; i++)
    g_string_append_printf (out,
                            "        <CodeListItem CodedValue=\"%c\"><Decode>"
                            "<TranslatedText>%s</TranslatedText></Decode></CodeListItem>\n",
                            *answers[i], answers[i]);
  g_string_append (out, "      </CodeList>\n");
}

static void
append_design (GString *out)
{
  const TgSampleForm *const end = tg_sample_forms + TG_SAMPLE_N_FORMS;

  append_schedule (out);
  for (const TgSampleForm *form = tg_sample_forms; form < end; form++)
    g_string_append_printf (out,
                            "      <FormDef OID=\"%s\" Name=\"%s\" Repeating=\"%s\">\n"
                            "        <ItemGroupRef ItemGroupOID=\"%s\" Mandatory=\"Yes\"/>\n"
                            "      </FormDef>\n",
                            form->key, form->label, form->is_daily ? "Yes" : "No", form->key);
  for (const TgSampleForm *form = tg_sample_forms; form < end; form++)
    append_group (out, form);
  for (const TgSampleForm *form = tg_sample_forms; form < end; form++)
    for (const TgSampleItem *item = form->items; item->key != NULL; item++)
      append_item (out, item);
  append_answers (out, 2);
}

/* No data were entered under it. */
static void
append_amendment (GString *out)
{
  g_string_append (out, "    <MetaDataVersion OID=\"2\" Name=\"Amendment 1\">\n"
                        "      <Include StudyOID=\"" TG_SAMPLE_STUDY
                        "\" MetaDataVersionOID=\"" VERSION "\"/>\n"
                        "      <ItemGroupDef OID=\"VS\" Name=\"Vital signs\" Repeating=\"No\">\n"
                        "        <ItemRef ItemOID=\"SYSBP\" Mandatory=\"Yes\"/>\n"
                        "        <ItemRef ItemOID=\"DIABP\" Mandatory=\"Yes\"/>\n"
                        "        <ItemRef ItemOID=\"PULSE\" Mandatory=\"Yes\"/>\n"
                        "        <ItemRef ItemOID=\"SPO2\" Mandatory=\"No\"/>\n"
                        "      </ItemGroupDef>\n");
  append_item (
      out,
      &(TgSampleItem){ .key = "SPO2", .label = "Oxygen saturation (%)", .kind = TG_SAMPLE_NUMBER });
  g_string_append (
      out, "      <ItemDef OID=\"IGE\" Name=\"IGE\" DataType=\"float\">\n"
           "        <Question><TranslatedText>Total IgE (IU/mL)</TranslatedText></Question>\n"
           "      </ItemDef>\n");
  append_answers (out, 3);
  g_string_append (out, "    </MetaDataVersion>\n");
}

void
tg_sample_odm_begin (GString *out)
{
  g_string_append (out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                        "<ODM xmlns=\"http://www.cdisc.org/ns/odm/v1.3\" ODMVersion=\"1.3.2\"\n"
                        "     FileType=\"Transactional\" FileOID=\"" TG_SAMPLE_STUDY ".1\"\n"
                        "     CreationDateTime=\"2025-06-02T08:00:00Z\" SourceSystem=\"EDC\">\n"
                        "  <Study OID=\"" TG_SAMPLE_STUDY "\">\n"
                        "    <GlobalVariables>\n"
                        "      <StudyName>" TG_SAMPLE_STUDY "</StudyName>\n"
                        "      <StudyDescription>An invented asthma trial</StudyDescription>\n"
                        "      <ProtocolName>" TG_SAMPLE_STUDY "</ProtocolName>\n"
                        "    </GlobalVariables>\n"
                        "    <MetaDataVersion OID=\"" VERSION "\" Name=\"Original protocol\">\n");
  append_design (out);
  g_string_append (out, "    </MetaDataVersion>\n");
  append_amendment (out);
  g_string_append (out, "  </Study>\n"
                        "  <ClinicalData StudyOID=\"" TG_SAMPLE_STUDY
                        "\" MetaDataVersionOID=\"" VERSION "\">\n");
}

static void
append_audit_record (GString *out, const TgSampleEvent *event, int indent)
{
  g_string_append_printf (out,
                          "%*s<AuditRecord>\n"
                          "%*s  <UserRef UserOID=\"%s\"/><LocationRef LocationOID=\"%s\"/>\n"
                          "%*s  <DateTimeStamp>",
                          indent, "", indent, "", event->user, event->site, indent, "");
  tg_time_append (out, event->time);
  g_string_append (out, "</DateTimeStamp>\n");
  if (event->reason != NULL)
    g_string_append_printf (out, "%*s  <ReasonForChange>%s</ReasonForChange>\n", indent, "",
                            event->reason);
  g_string_append_printf (out, "%*s</AuditRecord>\n", indent, "");
}

static void
append_value (GString *out, const TgSampleEvent *event)
{
  g_string_append_printf (
      out,
      "          <ItemGroupData ItemGroupOID=\"%s\">\n"
      "            <ItemData ItemOID=\"%s\" TransactionType=\"%s\" %s=\"%s\">\n",
      event->form, event->item, event->type == TG_EVENT_ITEM_VALUE_ENTERED ? "Insert" : "Update",
      event->new_value != NULL ? "Value" : "IsNull",
      event->new_value != NULL ? event->new_value : "Yes");
  append_audit_record (out, event, 14);
  g_string_append (out, "            </ItemData>\n          </ItemGroupData>\n");
}

void
tg_sample_odm_append (GString *out, const TgSampleEvent *event)
{
  const gboolean removes_form = event->type == TG_EVENT_RECORD_DELETED;

  g_string_append_printf (out,
                          "    <SubjectData SubjectKey=\"%s\" TransactionType=\"Upsert\">\n"
                          "      <SiteRef LocationOID=\"%s\"/>\n"
                          "      <StudyEventData StudyEventOID=\"%s\">\n"
                          "        <FormData FormOID=\"%s\"%s>\n",
                          event->subject, event->site, event->visit, event->form,
                          removes_form ? " TransactionType=\"Remove\"" : "");
  if (removes_form)
    append_audit_record (out, event, 10);
  else
    append_value (out, event);
  g_string_append (out, "        </FormData>\n      </StudyEventData>\n    </SubjectData>\n");
}

void
tg_sample_odm_end (GString *out)
{
  g_string_append (out, "  </ClinicalData>\n</ODM>\n");
}
