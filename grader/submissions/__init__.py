"""From students' files to submissions. Answers stay raw text until their question reads them."""
