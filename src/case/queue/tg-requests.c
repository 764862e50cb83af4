#include "case/queue/tg-requests.h"

#include "core/tg-i18n.h"

static void
free_request (gpointer data)
{
  TgRequest *request = data;

  g_free (request->text);
  g_string_free (request->use_cases, TRUE);
  g_string_free (request->checks, TRUE);
  g_free (request);
}

static TgRequest *
ensure_request (GPtrArray *requests, const char *text)
{
  TgRequest *request;

  for (guint i = 0; i < requests->len; i++)
    if (g_str_equal (((TgRequest *) requests->pdata[i])->text, text))
      return requests->pdata[i];
  request = g_new (TgRequest, 1);
  *request = (TgRequest){ g_strdup (text), g_string_new (NULL), g_string_new (NULL), 0 };
  g_ptr_array_add (requests, request);
  return request;
}

static void
add_check (TgRequest *request, const TgCheck *check)
{
  const char *separator = request->n_checks++ > 0 ? ", " : "";

  /* The registry keeps the checks of a use case together. */
  if (!g_str_has_suffix (request->use_cases->str, check->use_case))
    g_string_append_printf (request->use_cases, "%s%s", separator, check->use_case);
  g_string_append_printf (request->checks, "%s%s", separator, check->id);
}

static int
compare_requests (gconstpointer a, gconstpointer b)
{
  return (int) (*(const TgRequest *const *) b)->n_checks
         - (int) (*(const TgRequest *const *) a)->n_checks;
}

GPtrArray *
tg_requests_new (const TgResults *results)
{
  GPtrArray *requests = g_ptr_array_new_with_free_func (free_request);

  for (guint i = 0; i < tg_checks_get_count (); i++)
    {
      const TgCheckResult *result = &results->checks[i];

      for (guint k = 0; result->status == TG_CHECK_NOT_ASSESSABLE && k < result->why_lines->len;
           k++)
        add_check (ensure_request (requests, tg_messages_get_text (result->why_lines, k)),
                   result->check);
    }
  g_ptr_array_sort (requests, compare_requests);
  return requests;
}

char *
tg_requests_dup_text (const GPtrArray *requests, const char *study)
{
  GString *out = g_string_new (NULL);

  g_string_printf (out, _ ("Needed to complete the audit trail review of %s:"), study);
  g_string_append (out, "\n\n");
  for (guint i = 0; i < requests->len; i++)
    {
      const TgRequest *request = requests->pdata[i];

      g_string_append_printf (out, "%u. %s (%s)\n", i + 1, request->text, request->use_cases->str);
    }
  return g_string_free (out, FALSE);
}
