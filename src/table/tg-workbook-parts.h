/* The members of an xlsx file other than its sheets: what lists them, and the two styles. */
#pragma once

#include "table/tg-zip-stream.h"

#define TG_XML_DECLARATION "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n"
#define TG_SHEET_NAMESPACE "http://schemas.openxmlformats.org/spreadsheetml/2006/main"

/* The path of a sheet below xl/, by its number from 1. */
#define TG_SHEET_PATH "worksheets/sheet%u.xml"

/* The attribute of a cell in bold. */
#define TG_HEADING_STYLE " s=\"1\""

/* @sheets holds their names, which need no escaping. */
gboolean tg_workbook_add_parts (TgZipStream *zip, const GPtrArray *sheets, GError **error);
