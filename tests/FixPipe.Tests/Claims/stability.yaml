controls:
  a cohort that differs by chance:
    fails: [The groups differ in BCEA, The groups differ in contour, The patients' drift, Diffusion grows, The groups differ in the rate, Patients with worse]
    steps:
      gaze: {disease_effect: 0 %, age_effect: 0 %, acuity_effect: 0 %, square_waves: 0 %}
