# yaml-language-server: $schema=../../schemas/spec.schema.json
name: vfx-show
description: A VFX show with sequences and shots that a whole team can write to
vars:
  show:
    description: The show's code
    type: string
    pattern: "[A-Za-z0-9_-]+"
  sequences:
    default: [sq010, sq020]
    pattern: "[A-Za-z0-9_-]+"
  shots:
    description: The shots of each sequence
    default: ["0010", "0020"]
    pattern: "[A-Za-z0-9_-]+"
  departments:
    default: [anim, light, comp]
    choices: [layout, anim, fx, light, comp]
  team:
    description: The Unix group that owns the folders; empty keeps yours
    default: ""
tree:
  ${show}:
    <<: &shared
      $type: dir
      $mode: 02775
      $group: ${team}
    README.md:
      $mode: 664
      $group: ${team}
      $content: |
        # ${show}

        To add shots, run the same command with longer lists. What is here stays as it is.
    assets: *shared
    editorial: *shared
    deliveries: *shared
    sequences:
      <<: *shared
      ${sequence}:
        <<: *shared
        $each: sequence in sequences
        ${sequence}_${shot}:
          <<: *shared
          $each: shot in shots
          plates: *shared
          ${department}:
            <<: *shared
            $each: department in departments
            work: *shared
            publish: *shared
          assets:
            $type: link
            $target: ../../../assets
