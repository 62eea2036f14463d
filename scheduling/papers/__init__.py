"""What leaves the screen: PDFs, the bulletin, the swap form, spreadsheets and the calendar feed."""
