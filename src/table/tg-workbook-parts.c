#include "table/tg-workbook-parts.h"

#define PACKAGE "http://schemas.openxmlformats.org/package/2006/"
#define RELATION "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
#define CONTENT_TYPE "application/vnd.openxmlformats-officedocument.spreadsheetml."

typedef struct
{
  const char *path;
  const char *opening;
  void (*append_sheet) (GString *out, guint number, const char *name); /* May be NULL. */
  const char *closing;
} Part;

static void
append_content_type (GString *out, guint number, const char *name)
{
  g_string_append_printf (out,
                          "<Override PartName=\"/xl/" TG_SHEET_PATH "\" ContentType=\"" CONTENT_TYPE
                          "worksheet+xml\"/>",
                          number);
}

static void
append_name (GString *out, guint number, const char *name)
{
  g_string_append_printf (out, "<sheet name=\"%s\" sheetId=\"%u\" r:id=\"rId%u\"/>", name, number,
                          number);
}

static void
append_relation (GString *out, guint number, const char *name)
{
  g_string_append_printf (out,
                          "<Relationship Id=\"rId%u\" Type=\"" RELATION
                          "/worksheet\" Target=\"" TG_SHEET_PATH "\"/>",
                          number, number);
}

static const Part parts[] = {
  { "[Content_Types].xml",
    "<Types xmlns=\"" PACKAGE "content-types\">"
    "<Default Extension=\"rels\""
    " ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>"
    "<Default Extension=\"xml\" ContentType=\"application/xml\"/>"
    "<Override PartName=\"/xl/workbook.xml\" ContentType=\"" CONTENT_TYPE "sheet.main+xml\"/>"
    "<Override PartName=\"/xl/styles.xml\" ContentType=\"" CONTENT_TYPE "styles+xml\"/>",
    append_content_type, "</Types>" },
  { "_rels/.rels",
    "<Relationships xmlns=\"" PACKAGE "relationships\">"
    "<Relationship Id=\"rId1\" Type=\"" RELATION "/officeDocument\" Target=\"xl/workbook.xml\"/>",
    NULL, "</Relationships>" },
  { "xl/workbook.xml",
    "<workbook xmlns=\"" TG_SHEET_NAMESPACE "\" xmlns:r=\"" RELATION "\">"
    "<bookViews><workbookView/></bookViews><sheets>",
    append_name, "</sheets></workbook>" },
  { "xl/_rels/workbook.xml.rels",
    "<Relationships xmlns=\"" PACKAGE "relationships\">"
    "<Relationship Id=\"styles\" Type=\"" RELATION "/styles\" Target=\"styles.xml\"/>",
    append_relation, "</Relationships>" },
  { "xl/styles.xml",
    "<styleSheet xmlns=\"" TG_SHEET_NAMESPACE "\">"
    "<fonts count=\"2\"><font><sz val=\"11\"/><name val=\"Calibri\"/></font>"
    "<font><b/><sz val=\"11\"/><name val=\"Calibri\"/></font></fonts>"
    "<fills count=\"2\"><fill><patternFill patternType=\"none\"/></fill>"
    "<fill><patternFill patternType=\"gray125\"/></fill></fills>"
    "<borders count=\"1\"><border><left/><right/><top/><bottom/><diagonal/></border></borders>"
    "<cellStyleXfs count=\"1\"><xf numFmtId=\"0\" fontId=\"0\" fillId=\"0\" borderId=\"0\"/>"
    "</cellStyleXfs><cellXfs count=\"2\">"
    "<xf numFmtId=\"0\" fontId=\"0\" fillId=\"0\" borderId=\"0\" xfId=\"0\"/>"
    "<xf numFmtId=\"0\" fontId=\"1\" fillId=\"0\" borderId=\"0\" xfId=\"0\" applyFont=\"1\"/>"
    "</cellXfs><cellStyles count=\"1\"><cellStyle name=\"Normal\" xfId=\"0\" builtinId=\"0\"/>"
    "</cellStyles>",
    NULL, "</styleSheet>" },
};

gboolean
tg_workbook_add_parts (TgZipStream *zip, const GPtrArray *sheets, GError **error)
{
  for (const Part *part = parts; part < parts + G_N_ELEMENTS (parts); part++)
    {
      GString *text = g_string_append (g_string_new (TG_XML_DECLARATION), part->opening);

      for (guint i = 0; part->append_sheet != NULL && i < sheets->len; i++)
        part->append_sheet (text, i + 1, sheets->pdata[i]);
      tg_zip_stream_begin_member (zip, part->path);
      if (!tg_zip_stream_add (zip, g_string_append (text, part->closing), error))
        return FALSE;
    }
  return TRUE;
}
