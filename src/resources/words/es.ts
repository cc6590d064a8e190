export const es = {
  Actions: 'Acciones',
  Add: 'Añadir',
  View: 'Ver',
  Edit: 'Editar',
  'Edit {item}': 'Editar {item}',
  'Edit “{item}”': 'Editar «{item}»',
  'Save and add another': 'Guardar y añadir otro',
  Overview: 'Resumen',
  'Read-only': 'Solo lectura',
  'Save before you turn the page.': 'Guarde antes de cambiar de página.',
  'Leave it blank to keep it.': 'Déjelo en blanco para conservarlo.',
  'Saved “{item}”.': 'Se guardó «{item}».',
  'Nothing was changed.': 'No se cambió nada.',
  '{label}: done.': '{label}: hecho.',
  'No rows were selected.': 'No se seleccionó ninguna fila.',
  'At most {count} rows can be changed at once.':
    'Se pueden cambiar como máximo {count} filas a la vez.',
  Delete: 'Eliminar',
  'Delete “{item}”?': '¿Eliminar «{item}»?',
  'Delete {count} rows?': '¿Eliminar {count} filas?',
  'Deleted “{item}”.': 'Se eliminó «{item}».',
  'Deleted {count} rows.': 'Se eliminaron {count} filas.',
  'To be deleted': 'Se eliminará',
  'These go with it': 'También se eliminará',
  'These point to it': 'Estas filas hacen referencia a ello',
  'These stay, and lose their link to it': 'Estas filas se conservan y pierden su vínculo',
  'Rows that you cannot see': 'Filas que usted no puede ver',
  'These stay, and point to their default row instead':
    'Estas filas se conservan y pasan a apuntar a su fila predeterminada',
  'This also runs a trigger in the database, which may delete or change rows that are not listed here.':
    'Esto también ejecuta un disparador de la base de datos, que puede eliminar o cambiar filas que no aparecen aquí.',
  'This cannot be undone.': 'Esto no se puede deshacer.',
  'This cannot be deleted while other rows point to it.':
    'No se puede eliminar mientras otras filas hagan referencia a ello.',
  'This would also delete rows that you may not delete.':
    'Esto también eliminaría filas que usted no puede eliminar.',
  'Choose one of the options.': 'Elija una de las opciones.',
  'Choose one that exists.': 'Elija un elemento que exista.',
  'Enter a whole number.': 'Introduzca un número entero.',
  'Enter a number from {min} to {max}.': 'Introduzca un número de {min} a {max}.',
  'Enter a time, such as 14:30.': 'Introduzca una hora, como 14:30.',
  'Enter at most {count} characters.': 'Introduzca como máximo {count} caracteres.',
  'Enter at most {count} decimal places.': 'Introduzca como máximo {count} decimales.',
  'This number has more digits than can be stored.':
    'Este número tiene más dígitos de los que se pueden guardar.',
  'This value is not valid.': 'Este valor no es válido.',
  'This value is too long.': 'Este valor es demasiado largo.',
  'This value is already in use.': 'Este valor ya está en uso.',
  'This combination is already in use.': 'Esta combinación ya está en uso.',
  'This conflicts with a related row.': 'Esto entra en conflicto con una fila relacionada.',
  'The database does not allow this value.': 'La base de datos no admite este valor.',
  'This would put the row out of your reach.': 'Con esto perdería el acceso a la fila.',
  'Someone else changed this a moment ago. Try again.':
    'Otra persona acaba de cambiar esto. Inténtelo de nuevo.',
  'Someone else has changed this to “{value}”. Save again to replace it.':
    'Otra persona ha cambiado esto a «{value}». Guarde de nuevo para reemplazarlo.',
  'Someone else has emptied this. Save again to replace it.':
    'Otra persona ha vaciado este campo. Guarde de nuevo para reemplazarlo.',
  'Someone else has changed a row that you removed. Save again to delete it.':
    'Otra persona ha cambiado una fila que usted quitó. Guarde de nuevo para eliminarla.',
  'Someone else has deleted a row that you changed. Save again to add it anew.':
    'Otra persona ha eliminado una fila que usted cambió. Guarde de nuevo para volver a añadirla.',
  'Log in': 'Iniciar sesión',
  'Log out': 'Cerrar sesión',
  Name: 'Nombre',
  Password: 'Contraseña',
  'The name or the password is wrong.': 'El nombre o la contraseña son incorrectos.',
  'Too many attempts. Try again in a few minutes.':
    'Demasiados intentos. Inténtelo de nuevo en unos minutos.',
  'No access': 'Acceso denegado',
  'You are not allowed to do this.': 'No tiene permiso para hacer esto.',
  'Not found': 'No encontrado',
  'This does not exist, or has been deleted.': 'Esto no existe o se ha eliminado.',
  'Try again shortly': 'Inténtelo de nuevo en breve',
  'The database is not answering. Try again in a moment.':
    'La base de datos no responde. Inténtelo de nuevo en un momento.',
  'That did not work': 'No ha funcionado',
  'Something went wrong on the server.': 'Se produjo un error en el servidor.',
  'This address does not take such a request.': 'Esta dirección no admite ese tipo de solicitud.',
  'This is what you entered. Reload the page to send it again.':
    'Esto es lo que introdujo. Recargue la página para enviarlo de nuevo.',
  '(empty)': '(vacío)',
  Filters: 'Filtros',
  'A new row needs this, but the form has no field for it. Whoever set up this admin can add one in “fields”, or set the value in “beforeSave”.':
    'Una fila nueva necesita este valor, pero el formulario no tiene un campo para él. Quien configuró esta administración puede añadirlo en «fields» o asignar el valor en «beforeSave».',
  'Your session has ended': 'La sesión ha terminado',
  'This page keeps what you entered. Log in, then come back and send it again.':
    'Esta página conserva lo escrito. Inicie sesión, vuelva y envíelo de nuevo.',
  'Log in, then come back and reload this page to send it again.':
    'Inicie sesión, vuelva y recargue esta página para enviarlo de nuevo.',
  'Log in, in a new tab': 'Iniciar sesión en otra pestaña',
  'Send again': 'Enviar de nuevo',
  'The database does not allow this change.': 'La base de datos no permite este cambio.',
  'Another row has the same key, and would be changed too.':
    'Otro registro tiene la misma clave y también se modificaría.',
  '{label}: the database stored “{value}” instead.':
    '{label}: la base de datos guardó «{value}» en su lugar.',
  'The database cannot store this exactly. It would become “{value}”.':
    'La base de datos no puede guardar este valor con exactitud. Se convertiría en «{value}».',
  'The table no longer has “{field}”, where you entered “{value}”. Check the form, and save again.':
    'La tabla ya no tiene el campo «{field}», donde escribió «{value}». Revise el formulario y guarde de nuevo.',
  'This seems to be another row now: “{item}” has taken the place of the one that you opened. Save again to change it.':
    'Parece que ahora es otro registro: «{item}» ha ocupado el lugar del que abrió. Guarde de nuevo para modificarlo.',
  'This time has more digits than can be stored.':
    'Esta hora tiene más dígitos de los que se pueden guardar.',
  'No time zone': 'Sin zona horaria',
  'Parts of this table do not work here. The database says: {reason}':
    'Algunas partes de esta tabla no funcionan aquí. La base de datos indica: {reason}',
  'Check before you try again': 'Compruébelo antes de volver a intentarlo',
  'These rows are too large to change at once. Choose fewer.':
    'Estos registros son demasiado grandes para cambiarlos a la vez. Elija menos.',
  'Meanwhile, someone else changed: {labels}.': 'Mientras tanto, otra persona cambió: {labels}.',
  'The application’s function “{hook}” did not answer in time.':
    'La función «{hook}» de la aplicación no respondió a tiempo.',
  'The application’s function “{hook}” failed.': 'La función «{hook}» de la aplicación falló.',
  'The database does not allow this.': 'La base de datos no lo permite.',
  'It is not known whether this was saved. Look for it in the list, in another tab, before you try again.':
    'No se sabe si se guardó. Búsquelo en la lista, en otra pestaña, antes de volver a intentarlo.',
  'The database has changed, and this admin’s options no longer fit it: {reason}':
    'La base de datos ha cambiado y las opciones de esta administración ya no le corresponden: {reason}',
  'The database reported an error: {reason}': 'La base de datos informó de un error: {reason}',
  'This table may have such rows that the admin cannot read.':
    'Esta tabla puede tener registros así que la administración no puede leer.',
  'This is what you entered.': 'Esto es lo que escribió.',
  'Type “{field}” again': 'Escriba de nuevo «{field}»',
  'Separate the items with commas.': 'Separe los elementos con comas.',
  'A quotation mark is not closed.': 'Falta cerrar unas comillas.',
  'Edit long texts': 'Editar los textos largos',
  'A new row needs this, but you may not list the rows to choose from.':
    'Un registro nuevo necesita este valor, pero usted no puede listar los registros entre los que elegir.',
};
