"""What leaves the screen: PDFs, the bulletin, spreadsheets and the calendar feed."""
