/* Both walks take a resource's children by name, keeping the order of those that repeat. */
#include "import/fhir/tg-fhir-text.h"

#include "core/tg-text.h"

static gboolean
is_narrative (const TgFhirElement *element)
{
  return g_str_equal (element->name, "text") && element->value == NULL;
}

static int
compare_names (gconstpointer a, gconstpointer b)
{
  return strcmp ((*(const TgFhirElement *const *) a)->name,
                 (*(const TgFhirElement *const *) b)->name);
}

/* Lengths come first, so that no value can pass for structure. */
static void
append_identity (GString *out, const TgFhirElement *element)
{
  g_autoptr (GPtrArray) children = NULL;

  g_string_append_printf (out, "%zu:%s", strlen (element->name), element->name);
  if (element->value != NULL)
    g_string_append_printf (out, "=%zu:%s", strlen (element->value), element->value);
  if (element->first_child == NULL)
    return;
  children = g_ptr_array_new ();
  for (TgFhirElement *child = element->first_child; child != NULL; child = child->next)
    if (!is_narrative (child))
      g_ptr_array_add (children, child);
  g_ptr_array_sort (children, compare_names);
  g_string_append_c (out, '(');
  for (guint i = 0; i < children->len; i++)
    append_identity (out, children->pdata[i]);
  g_string_append_c (out, ')');
}

char *
tg_fhir_dup_identity (const TgFhirElement *resource)
{
  GString *identity = g_string_new ("fhir/1");

  append_identity (identity, resource);
  return g_string_free (identity, FALSE);
}

/* NULL unless @element is base64 by its name, and holds text. */
static char *
dup_decoded (const TgFhirElement *element)
{
  g_autofree guchar *bytes = NULL;
  g_autofree char *again = NULL;
  gsize length = 0;

  if (!g_str_equal (element->name, "query") && !g_str_equal (element->name, "valueBase64Binary"))
    return NULL;
  bytes = g_base64_decode (element->value, &length);
  again = g_base64_encode (bytes, length);
  if (!g_str_equal (again, element->value)
      || !g_utf8_validate_len ((const char *) bytes, length, NULL))
    return NULL;
  return g_strndup ((const char *) bytes, length);
}

static void
append_on_one_line (GString *out, const char *text)
{
  for (; *text != '\0'; text++)
    g_string_append_c (out, g_ascii_isspace (*text) ? ' ' : *text);
}

static void
append_line (GString *out, const GString *path, const char *value)
{
  if (out->len > 0)
    g_string_append_c (out, '\n');
  append_on_one_line (out, path->str);
  g_string_append (out, ": ");
  append_on_one_line (out, value);
}

static gboolean
is_coding (const TgFhirElement *element)
{
  static const char *const parts[] = { "system", "code", "display", NULL };

  for (const TgFhirElement *child = element->first_child; child != NULL; child = child->next)
    if (!g_strv_contains (parts, child->name))
      return FALSE;
  return tg_fhir_element_get (element, "code") != NULL;
}

static void append_children (GString *out, GString *path, const TgFhirElement *element);

/* A coding is one line, "Login (110122)". Its system is left to the original record. */
static void
append_details (GString *out, GString *path, const TgFhirElement *element)
{
  if (is_coding (element))
    {
      const char *code = tg_fhir_element_get (element, "code");
      const char *display = tg_fhir_element_get (element, "display");
      g_autofree char *both = display != NULL && !g_str_equal (display, code)
                                  ? g_strdup_printf ("%s (%s)", display, code)
                                  : g_strdup (code);

      append_line (out, path, both);
      return;
    }
  if (element->value != NULL && *element->value != '\0')
    {
      g_autofree char *decoded = dup_decoded (element);

      append_line (out, path, decoded != NULL ? decoded : element->value);
    }
  append_children (out, path, element);
}

static void
append_children (GString *out, GString *path, const TgFhirElement *element)
{
  const gsize length = path->len;
  guint number = 1;

  for (const TgFhirElement *child = element->first_child; child != NULL; child = child->next)
    {
      const gboolean repeats = child->next != NULL && g_str_equal (child->name, child->next->name);

      if (is_narrative (child) || (length == 0 && g_str_equal (child->name, "resourceType")))
        continue;
      if (length == 0 || !g_str_equal (child->name, "coding"))
        {
          g_string_append (path, length > 0 ? " " : "");
          g_string_append (path, child->name);
          if (repeats || number > 1)
            g_string_append_printf (path, " %u", number);
        }
      number = repeats ? number + 1 : 1;
      append_details (out, path, child);
      g_string_truncate (path, length);
    }
}

char *
tg_fhir_dup_details (const TgFhirElement *resource)
{
  g_autoptr (GString) path = g_string_new (NULL);
  GString *details = g_string_new (NULL);

  append_children (details, path, resource);
  return g_string_free (details, FALSE);
}
