<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/trailglass/Trailglass">
    <file>style.css</file>
    <file>style-hc.css</file>
    <file>style-hc-dark.css</file>
  </gresource>
  <gresource prefix="/org/trailglass/Trailglass/icons/scalable/apps">
    <file>org.trailglass.Trailglass.svg</file>
  </gresource>
  <gresource prefix="/org/trailglass/Trailglass/settings">
    <file>gschemas.compiled</file>
  </gresource>
  <gresource prefix="/org/trailglass/Trailglass/ui">
    <file preprocess="xml-stripblanks">dialogs/accounts/account-rows.ui</file>
    <file preprocess="xml-stripblanks">dialogs/accounts/accounts-window.ui</file>
    <file preprocess="xml-stripblanks">dialogs/accounts/authenticator.ui</file>
    <file preprocess="xml-stripblanks">dialogs/accounts/credential-form.ui</file>
    <file preprocess="xml-stripblanks">dialogs/accounts/form-dialog.ui</file>
    <file preprocess="xml-stripblanks">dialogs/accounts/own-trail-view.ui</file>
    <file preprocess="xml-stripblanks">dialogs/dialog.ui</file>
    <file preprocess="xml-stripblanks">dialogs/entry-dialog.ui</file>
    <file preprocess="xml-stripblanks">dialogs/import/import-assistant.ui</file>
    <file preprocess="xml-stripblanks">dialogs/import/mapping-form.ui</file>
    <file preprocess="xml-stripblanks">dialogs/import/mapping-preview.ui</file>
    <file>dialogs/manual/style.css</file>
    <file preprocess="xml-stripblanks">dialogs/manual/window.ui</file>
    <file preprocess="xml-stripblanks">dialogs/preferences.ui</file>
    <file preprocess="xml-stripblanks">dialogs/sign-dialog.ui</file>
    <file preprocess="xml-stripblanks">pages/compare/casebook.ui</file>
    <file preprocess="xml-stripblanks">pages/compare/choice.ui</file>
    <file preprocess="xml-stripblanks">pages/compare/comparison.ui</file>
    <file preprocess="xml-stripblanks">pages/compare/datasets.ui</file>
    <file preprocess="xml-stripblanks">pages/compare/design.ui</file>
    <file preprocess="xml-stripblanks">pages/compare/moment-entry.ui</file>
    <file preprocess="xml-stripblanks">pages/compare/moments.ui</file>
    <file preprocess="xml-stripblanks">pages/compare/page.ui</file>
    <file preprocess="xml-stripblanks">pages/decisions/decisions-page.ui</file>
    <file preprocess="xml-stripblanks">pages/events/event-detail.ui</file>
    <file preprocess="xml-stripblanks">pages/events/events-page.ui</file>
    <file preprocess="xml-stripblanks">pages/findings/coverage-view.ui</file>
    <file preprocess="xml-stripblanks">pages/findings/finding-list.ui</file>
    <file preprocess="xml-stripblanks">pages/findings/findings-page.ui</file>
    <file preprocess="xml-stripblanks">pages/findings/queue-pane.ui</file>
    <file>pages/findings/style.css</file>
    <file preprocess="xml-stripblanks">pages/overview/overview-page.ui</file>
    <file preprocess="xml-stripblanks">pages/patterns/patterns-page.ui</file>
    <file preprocess="xml-stripblanks">pages/patterns/signal-records.ui</file>
    <file preprocess="xml-stripblanks">pages/patterns/signal-view.ui</file>
    <file preprocess="xml-stripblanks">pages/plan/draft.ui</file>
    <file preprocess="xml-stripblanks">pages/plan/name-list.ui</file>
    <file preprocess="xml-stripblanks">pages/plan/page.ui</file>
    <file preprocess="xml-stripblanks">pages/plan/picker.ui</file>
    <file preprocess="xml-stripblanks">pages/plan/review.ui</file>
    <file preprocess="xml-stripblanks">pages/plan/set-up.ui</file>
    <file>pages/plan/style.css</file>
    <file preprocess="xml-stripblanks">pages/profile/page.ui</file>
    <file>pages/profile/style.css</file>
    <file preprocess="xml-stripblanks">pages/reports/page.ui</file>
    <file preprocess="xml-stripblanks">pages/scorecards/matrix-view.ui</file>
    <file preprocess="xml-stripblanks">pages/scorecards/score-detail.ui</file>
    <file preprocess="xml-stripblanks">pages/scorecards/scorecards-page.ui</file>
    <file preprocess="xml-stripblanks">pages/sources/deliveries-view.ui</file>
    <file preprocess="xml-stripblanks">pages/sources/fitness-view.ui</file>
    <file preprocess="xml-stripblanks">pages/sources/record-view.ui</file>
    <file preprocess="xml-stripblanks">pages/sources/sources-page.ui</file>
    <file preprocess="xml-stripblanks">pages/timeline/page.ui</file>
    <file preprocess="xml-stripblanks">pages/timeline/view.ui</file>
    <file preprocess="xml-stripblanks">shell/case-view.ui</file>
    <file preprocess="xml-stripblanks">shell/filter-picker.ui</file>
    <file preprocess="xml-stripblanks">shell/lock-screen.ui</file>
    <file preprocess="xml-stripblanks">shell/main-menu.ui</file>
    <file preprocess="xml-stripblanks">shell/reader-badge.ui</file>
    <file preprocess="xml-stripblanks">shell/saved-views-menu.ui</file>
    <file preprocess="xml-stripblanks">shell/scope-bar.ui</file>
    <file>shell/style.css</file>
    <file preprocess="xml-stripblanks">shell/waiting-view.ui</file>
    <file preprocess="xml-stripblanks">shell/welcome.ui</file>
    <file preprocess="xml-stripblanks">shell/window.ui</file>
    <file preprocess="xml-stripblanks">widgets/button.ui</file>
    <file preprocess="xml-stripblanks">widgets/chart-view.ui</file>
    <file preprocess="xml-stripblanks">widgets/dialog.ui</file>
    <file preprocess="xml-stripblanks">widgets/episode-row.ui</file>
    <file preprocess="xml-stripblanks">widgets/table-view.ui</file>
  </gresource>
</gresources>
