"""Arguments, reports and progress. No mathematics lives here."""
