"""The learned model: claims and cost per unit by age and part, and how they vary over the calendar."""
